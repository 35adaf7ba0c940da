import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { viaStack } from '../../src/devices/via-stack.js';
import { seriesImpedance } from '../../src/em/inductance.js';
import { cellToLibrary } from '../../src/gds/from-layout.js';
import { writeGds } from '../../src/gds/write.js';
import { pointAlong } from '../../src/geometry/edges.js';
import { boundsOfPoints, boundsOfRects, grow, manhattan } from '../../src/geometry/shapes.js';
import { ORIENTATIONS } from '../../src/geometry/transform.js';
import { conductorsOf, joinConductors, placeConductors, placeTap } from '../../src/layout/conductors.js';
import { conductorRects } from '../../src/layout/rects.js';
import { checkGds } from '../../src/verify/check.js';
import { cutAtCoils } from '../../src/verify/coils.js';
import { coilFaults } from '../../src/verify/lvs/coil-faults.js';
import { pairInductancesH } from '../../src/verify/lvs/inductance.js';
import { Masks } from '../../src/verify/masks.js';
import { tap, um, wire } from '../em/references.js';
import { Drawing } from '../support/drawing.js';
import { ipd3 } from '../support/fixtures.js';
import { caseCount } from '../support/fuzz.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';
import {
  interleavedTransformer,
  referenceWindings,
  spiralCoil,
  stackedTransformer,
  symmetricCoil,
} from '../support/windings.js';

const pdk = ipd3();
const HZ = 2e9;

/** With a marker whose edges lie half a space inside the ends of the leads. */
function drawn({ conductors, ports }, extra = {}) {
  const metal = boundsOfRects(conductorRects(pdk, conductors).map(({ rect }) => rect));
  const ends = boundsOfPoints(ports.flatMap(({ plus, minus }) => [plus.at, minus.at]));
  const [inside, outside] = [grow(metal, -5000), grow(metal, 5000)];
  const marker = Object.fromEntries(
    Object.keys(metal).map((key) => [key, (ends[key] === metal[key] ? inside : outside)[key]]),
  );
  const all = joinConductors([conductors, conductorsOf(extra)]);
  const shapes = [{ layer: 'IND', rect: marker }];
  return cellToLibrary('coil', { conductors: all, shapes, terminals: [], nameAt: { x: 0, y: 0 } }, pdk);
}

const coilIn = (library) => cutAtCoils(new Masks(library, library.cells[0], pdk)).coils[0];
const faultsIn = (library) => coilFaults(coilIn(library), pdk).map(({ text }) => text);
const rulesBroken = (library) => [
  ...new Set(checkGds(library, pdk).violations.map(({ layer, rule }) => `${layer} ${rule}`)),
];

function measured(library, ports) {
  const coil = coilIn(library);
  const leadAt = ({ layer, at }) => {
    const away = ({ edges }) => manhattan(pointAlong(edges[0], 0.5), at);
    return coil.leads.filter(({ inner }) => inner.layer === layer).sort((a, b) => away(a) - away(b))[0];
  };
  return pairInductancesH(
    coil,
    ports.map(({ plus, minus }) => [leadAt(plus), leadAt(minus)]),
    pdk,
    HZ,
  );
}

/** The largest error of any term, against the solver on the centre-lines that were drawn. */
function worstError(winding, library = drawn(winding)) {
  const wanted = seriesImpedance(pdk, winding.conductors, winding.ports, HZ).inductanceH.flat();
  return Math.max(
    ...measured(library, winding.ports)
      .flat()
      .map((value, at) => Math.abs(value / wanted[at] - 1)),
  );
}

function sweep(count) {
  const random = seededRandom(7);
  const between = (least, most, step) => least + step * Math.floor((random() * (most - least)) / step);
  return Array.from({ length: count }, (_, index) => {
    const [widthNm, spaceNm] = [between(10_000, 30_000, 100), between(10_000, 16_000, 100)];
    const turns = between(1, 4, 1);
    const shape = { widthNm, spaceNm, sideNm: between(17, 20, 1) * (widthNm + spaceNm) };
    const { conductors, ports } = [
      () => spiralCoil(pdk, { ...shape, sides: 4 * turns + 2 }),
      () => symmetricCoil(pdk, { ...shape, turns, isOctagon: random() < 0.7 }),
      () => symmetricCoil(pdk, { ...shape, turns: 2, isTapped: true }),
      () => interleavedTransformer(pdk, { ...shape, turns: Math.min(turns, 1) }),
      () => stackedTransformer(pdk, shape),
    ][index % 5]();
    const placement = {
      ...ORIENTATIONS[between(0, 8, 1)],
      origin: { x: between(0, 1e6, 50), y: between(-1e6, 0, 50) },
    };
    return {
      conductors: placeConductors(placement, conductors),
      ports: ports.map(({ plus, minus }) => ({ plus: placeTap(placement, plus), minus: placeTap(placement, minus) })),
    };
  });
}

const { octagon, interleaved } = referenceWindings(pdk);
const swept = sweep(caseCount(5));

describe('windings measured from their polygons', () => {
  it.each(swept.map((winding, index) => [index, winding]))('are sound, and measure as drawn: %i', (_, winding) => {
    const library = drawn(winding);
    expect([rulesBroken(library), faultsIn(library)]).toEqual([[], []]);
    expect(worstError(winding, library)).toBeLessThan(0.002);
  });

  it('have a coupling whose sign turns with one winding', () => {
    const [primary, { plus, minus }] = interleaved.ports;
    const [[, aiding]] = measured(drawn(interleaved), interleaved.ports);
    const [[, opposing]] = measured(drawn(interleaved), [primary, { plus: minus, minus: plus }]);
    expect(aiding).toBeGreaterThan(1e-9);
    expect(opposing / aiding).toBeCloseTo(-1, 6);
  });

  it('may step in width from side to side', () => {
    const corners = [
      [-150, 0],
      [-100, 0],
      [-100, -100],
      [100, -100],
      [100, 100],
      [-60, 100],
      [-60, -50],
      [50, -50],
      [50, 0],
    ];
    const wires = corners.slice(1).map((to, side) => {
      const widthUm = 30 - 2 * side;
      const extensionsNm = [side > 0 ? 500 * (widthUm + 2) : 0, 0];
      return { ...wire('M3', widthUm, corners[side], to), extensionsNm };
    });
    const conductors = conductorsOf({
      wires: [...wires, wire('M1', 24, [50, 0], [150, 0])],
      vias: [viaStack(pdk, 'M1', 'M3', um(50, 0), 16_000, 24_000)],
    });
    expect(worstError({ conductors, ports: [{ plus: tap('M3', -150, 0), minus: tap('M1', 150, 0) }] })).toBeLessThan(
      0.002,
    );
  });

  it('may be round, and taper all the way', () => {
    const places = Array.from({ length: 61 }, (_, step) => ({
      angle: -Math.PI / 2 + 0.3 + ((2 * Math.PI - 0.6) * step) / 60,
      widthUm: 12 + step / 5,
    }));
    const at = ({ angle, widthUm }, side = 0) =>
      [Math.cos, Math.sin].map((f) => (150 + (side * widthUm) / 2) * f(angle));
    const ends = [places[0], places[60]].map((place) => [at(place), [at(place)[0], -200]]);
    const drawing = new Drawing(pdk)
      .polygon('M3', ...places.map((place) => at(place, 1)), ...places.map((place) => at(place, -1)).reverse())
      .box('IND', -180, -195, 180, 180);
    for (const [[x, y]] of ends) drawing.box('M3', x - 7, -200, x + 7, y + 3);
    const wires = [
      ...places.slice(1).map((place, step) => wire('M3', Math.round(place.widthUm), at(places[step]), at(place))),
      ...ends.map((lead) => wire('M3', 14, ...lead)),
    ];
    const ports = [{ plus: tap('M3', ...ends[0][1]), minus: tap('M3', ...ends[1][1]) }];
    expect(worstError({ conductors: conductorsOf({ wires }), ports }, drawing.library)).toBeLessThan(0.01);
  });

  it('may be wound on two metals in parallel, with vias all along', () => {
    const path = [
      [-40, -150],
      [-40, -100],
      [-100, -100],
      [-100, 100],
      [100, 100],
      [100, -100],
      [40, -100],
      [40, -150],
    ];
    const stations = [
      [-70, -100],
      [-100, 0],
      [0, 100],
      [100, 0],
      [70, -100],
    ];
    const conductors = conductorsOf({
      wires: [wire('M3', 20, ...path), wire('M2', 20, stations[0], ...path.slice(2, -2), stations[4])],
      vias: stations.map(([x, y]) => viaStack(pdk, 'M2', 'M3', um(x, y), 20_000, 20_000)),
    });
    expect(
      worstError({ conductors, ports: [{ plus: tap('M3', ...path[0]), minus: tap('M3', ...path[7]) }] }),
    ).toBeLessThan(0.002);
  });

  it('are not measured where the metal is no trace', () => {
    const fan = new Drawing(pdk).box('IND', 0, -150, 300, 150).box('M3', -10, -5, 10, 5).box('M3', 280, -5, 310, 5);
    fan.polygon('M3', [5, 0], [145, -140], [285, 0], [200, 10], [145, 140], [100, 10]);
    expect(measured(fan.library, [{ plus: tap('M3', 0, 0), minus: tap('M3', 300, 0) }])).toBeUndefined();
  });
});

const [{ points: spiral }] = octagon.conductors.wires;
const [primary, , secondary] = interleaved.conductors.wires;
const middleOf = (points, side) => {
  const { x, y } = pointAlong({ from: points[side], to: points[side + 1] }, 0.5);
  return { x: 50 * Math.round(x / 50), y: 50 * Math.round(y / 50) };
};
const bridge = (at) => ({
  wires: [{ layer: 'M3', widthNm: 12_000, points: [at, { x: at.x + 20_000, y: at.y + 20_000 }] }],
});
const DAMAGED = {
  bridged: drawn(octagon, bridge(middleOf(spiral, 2))),
  joined: drawn(interleaved, bridge(middleOf(primary.points, 2))),
  crossed: drawn(octagon, { wires: [wire('M1', 12, [-250, 60], [-60, 60], [-60, 250])] }),
};

describe('faults on diagonals', () => {
  it('finds a bridge between two turns', () => {
    expect(faultsIn(DAMAGED.bridged)).toEqual(['has a bridge between its turns']);
  });

  it('finds a gap that is filled up to the centre', () => {
    const points = spiral.slice(-4).map(({ x, y }, index, { length }) => ({
      x: x + 17_000,
      y: index === length - 1 ? y : y - 7000,
    }));
    const filled = drawn(octagon, { wires: [{ layer: 'M3', widthNm: 30_000, points: points.slice(1) }] });
    expect(faultsIn(filled)).toContain('has a filled gap between its turns');
  });

  it('finds a break in one winding of a transformer', () => {
    const halves = [secondary.points.slice(0, 5), secondary.points.slice(5)].map((points) => ({
      ...secondary,
      points,
    }));
    const wires = [...interleaved.conductors.wires.filter((each) => each !== secondary), ...halves];
    expect(faultsIn(drawn({ ...interleaved, conductors: { ...interleaved.conductors, wires } }))).toEqual([
      'is broken',
    ]);
  });

  it('takes neither two windings that touch, nor a wire that passes, for a transformer', () => {
    expect(rulesBroken(DAMAGED.joined)).toContain('IND foreign-metal');
    expect(rulesBroken(DAMAGED.crossed)).toEqual(['M1 foreign-metal']);
  });

  it.skipIf(!hasKlayout)('has the verdicts of KLayout', () => {
    const libraries = [...swept.map((winding) => drawn(winding)), ...Object.values(DAMAGED)];
    const verdicts = klayoutVerdicts(libraries.map((library) => ({ gds: writeGds(library), pdk })));
    expect(verdicts.map(({ rules }) => rules.toSorted())).toEqual(libraries.map((it) => rulesBroken(it).sort()));
  });
});
