// Windings with diagonals, by their centre-lines. They share no code with the devices.
import { viaStack } from '../../src/devices/via-stack.js';
import { chamfered, chamferStepNm, regularChamferNm } from '../../src/geometry/diagonals.js';
import { conductorsOf, joinConductors } from '../../src/layout/conductors.js';

/** Counter-clockwise and inward, from the middle of the west side to the middle of the last of `sides` more. */
export function octagonalSpiral({ sideNm, widthNm, spaceNm, sides, gridNm, stepNm = undefined }) {
  const reach = (side) => sideNm / 2 - Math.floor(side / 4) * (widthNm + spaceNm);
  const points = [{ x: -reach(0), y: 0 }];
  for (let side = 1; side <= sides + 1; side++) {
    const { x, y } = points.at(-1);
    const at = side > sides ? 0 : (side % 4 < 2 ? -1 : 1) * reach(side);
    points.push(side % 2 === 1 ? { x, y: at } : { x: at, y });
  }
  const step = stepNm ?? chamferStepNm(widthNm, spaceNm, gridNm);
  return chamfered(points, (corner) => regularChamferNm(sideNm, gridNm) - Math.floor((corner - 1) / 4) * step);
}

const reversed = (points) => points.toReversed();
const mirrored = (points) => points.map(({ x, y }) => ({ x: -x + 0, y }));
const halfTurned = (points) => points.map(({ x, y }) => ({ x: -x + 0, y: -y + 0 }));

/** Runs of points on alternate layers, with a via stack wherever one ends and the next starts. */
function joined(pdk, widthNm, runs) {
  const { coil, underpass } = pdk.roles;
  const wires = runs.map(([layer, points]) => ({ layer, widthNm, points }));
  const vias = wires.slice(1).map(({ points: [at] }) => viaStack(pdk, underpass, coil, at, widthNm, widthNm));
  const ends = [
    { layer: wires[0].layer, at: wires[0].points[0] },
    { layer: wires.at(-1).layer, at: wires.at(-1).points.at(-1) },
  ];
  return { conductors: conductorsOf({ wires, vias }), ports: [{ plus: ends[0], minus: ends[1] }] };
}

/** How far leads reach past the outer turn's centre-line. */
export const leadNm = ({ widthNm, spaceNm }) => widthNm / 2 + 2 * spaceNm;

/** A spiral of an odd number of half turns with an underpass: in from the west, and out to the east. */
export function spiralCoil(pdk, shape, turn = (points) => points) {
  const points = octagonalSpiral({ gridNm: pdk.gridNm, ...shape });
  const reach = shape.sideNm / 2 + leadNm(shape);
  return joined(pdk, shape.widthNm, [
    [pdk.roles.coil, turn([{ x: -reach, y: 0 }, ...points])],
    [pdk.roles.underpass, turn([points.at(-1), { x: reach, y: 0 }])],
  ]);
}

/** Both leads in the south. The way in crosses on the coil metal, and the way out below it. The tap leaves northward. */
export function symmetricCoil(pdk, shape) {
  const { sideNm, widthNm, spaceNm, turns, isOctagon = true, isTapped = false } = shape;
  const { coil, underpass } = pdk.roles;
  const pitchNm = widthNm + spaceNm;
  const [jogNm, viaNm] = [pitchNm / 2, 2 * pitchNm];
  const halves = Array.from({ length: turns }, (_, turn) => {
    const reach = sideNm / 2 - turn * pitchNm;
    const sign = turn % 2 === 0 ? -1 : 1;
    const corners = [
      [viaNm, reach],
      [reach, reach],
      [reach, -reach],
      [viaNm, -reach],
    ].map(([x, y]) => ({ x: sign * x, y: sign * y }));
    const chamferNm = regularChamferNm(sideNm, pdk.gridNm) - turn * chamferStepNm(widthNm, spaceNm, pdk.gridNm);
    return chamfered(corners, () => (isOctagon ? chamferNm : 0));
  });
  const crossing = (turn) => {
    const [from, to] = [halves[turn].at(-1), halves[turn + 1][0]];
    return [from, { x: Math.sign(from.x) * jogNm, y: from.y }, { x: Math.sign(to.x) * jogNm, y: to.y }, to];
  };
  const lead = { x: -viaNm, y: -sideNm / 2 - leadNm(shape) };
  const runs = [
    [coil, [lead, ...halves.flatMap((half, turn) => (turn + 1 < turns ? [...half, ...crossing(turn)] : half))]],
  ];
  for (let turn = turns - 1; turn >= 0; turn--) {
    runs.at(-1)[1].push(...mirrored(reversed(halves[turn])));
    if (turn > 0) runs.push([underpass, mirrored(reversed(crossing(turn - 1)))], [coil, []]);
  }
  runs.at(-1)[1].push(...mirrored([lead]));
  const made = joined(pdk, widthNm, runs);
  if (!isTapped) return made;
  // Only an even number of turns puts the centre on the side with no crossover.
  const centre = { x: 0, y: halves.at(-1).at(-1).y };
  const end = { x: 0, y: Math.sign(centre.y) * -lead.y };
  const tap = conductorsOf({
    wires: [{ layer: underpass, widthNm, points: [centre, end] }],
    vias: [viaStack(pdk, underpass, coil, centre, widthNm, widthNm)],
  });
  const [{ plus, minus }] = made.ports;
  const middle = { layer: underpass, at: end };
  return {
    conductors: joinConductors([made.conductors, tap]),
    ports: [
      { plus, minus: middle },
      { plus: middle, minus },
    ],
  };
}

function paired(...coils) {
  return {
    conductors: joinConductors(coils.map(({ conductors }) => conductors)),
    ports: coils.flatMap(({ ports }) => ports),
  };
}

/** Two spirals, one turned by 180°, each in the gaps of the other. Their underpasses leave south and north. */
export function interleavedTransformer(pdk, { sideNm, widthNm, spaceNm, turns }) {
  const pitchNm = widthNm + spaceNm;
  const reach = (side) => sideNm / 2 - Math.floor(side / 2) * pitchNm;
  const sides = 4 * turns + 1;
  const corners = [{ x: -reach(0), y: 0 }];
  for (let side = 1; side <= sides + 1; side++) {
    const { x, y } = corners.at(-1);
    const at = side > sides ? 0 : (side % 4 < 2 ? -1 : 1) * reach(side);
    corners.push(side % 2 === 1 ? { x, y: at } : { x: at, y });
  }
  const stepNm = chamferStepNm(widthNm, spaceNm, pdk.gridNm);
  const points = chamfered(corners, (at) => regularChamferNm(sideNm, pdk.gridNm) - Math.floor((at - 1) / 2) * stepNm);
  const farNm = sideNm / 2 + leadNm({ widthNm, spaceNm });
  const winding = (turn) =>
    joined(pdk, widthNm, [
      [pdk.roles.coil, turn([{ x: -farNm, y: 0 }, ...points])],
      [pdk.roles.underpass, turn([points.at(-1), { x: 0, y: -farNm }])],
    ]);
  return paired(
    winding((same) => same),
    winding(halfTurned),
  );
}

/** One open turn on the coil metal, with its leads in the south, over one on the underpass metal that opens north. */
export function stackedTransformer(pdk, shape) {
  const { conductors } = symmetricCoil(pdk, { ...shape, turns: 1 });
  const [{ points }] = conductors.wires;
  return paired(
    joined(pdk, shape.widthNm, [[pdk.roles.coil, points]]),
    joined(pdk, shape.widthNm, [[pdk.roles.underpass, halfTurned(points)]]),
  );
}

/** The structures on which FastHenry was run. */
export function referenceWindings(pdk) {
  const [widthNm, spaceNm] = [16_000, 10_000];
  return {
    octagon: spiralCoil(pdk, { sideNm: 320_000, widthNm: 24_000, spaceNm, sides: 10 }),
    symmetric: symmetricCoil(pdk, { sideNm: 400_000, widthNm, spaceNm, turns: 3 }),
    interleaved: interleavedTransformer(pdk, { sideNm: 400_000, widthNm, spaceNm, turns: 2 }),
    stacked: stackedTransformer(pdk, { sideNm: 300_000, widthNm: 20_000, spaceNm }),
  };
}
