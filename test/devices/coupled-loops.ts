// A kind of part that src/ does not know: two hairpin loops back to back, with four terminals.
import { UnmetError } from '../../src/base/errors.js';
import { storedNm } from '../../src/devices/dimensions.js';
import { toMicrons, withBounds } from '../../src/devices/request.js';
import { solveBranches, wound } from '../../src/devices/windings.js';
import { wiringRules } from '../../src/devices/wiring-rules.js';
import { snap } from '../../src/geometry/shapes.js';
import { conductorsOf } from '../../src/layout/conductors.js';

const TRACE_NM = 20_000;
const HALF_HEIGHT_NM = 120_000;
const BRANCHES = [
  [0, 1],
  [2, 3],
];

const WINDINGS = {
  inductancesH: ({ self, k }) => [
    [self, k * self],
    [k * self, self],
  ],
  valueFrom: ([[first, mutual], [, second]]) => ({ self: (first + second) / 2, k: mutual / Math.sqrt(first * second) }),
};

export const COUPLED_LOOPS = {
  type: 'coupled-loops',
  figures: [
    { name: 'self', quantity: 'inductance' },
    { name: 'k', quantity: 'number' },
  ],
  terminalCount: 4,
  netsText: 'four nets (the dotted end and the other, of each loop)',
  dimensions: { allowed: [], defining: [] },
  ...wound(BRANCHES, WINDINGS),
  size,
  draw,
  placement: { growth: 2, swap: [1, 0, 3, 2], strayField: true },
  tuning: {
    range: () => ({ min: { self: 0.3e-9, k: 0.04 }, max: { self: 1e-9, k: 0.2 } }),
    isFixedBy: () => false,
    area: { figure: 0, power: 1 },
  },
};

/** The depth sets the inductance and the gap the coupling, each nearly by a power law. */
function size(pdk, { value, frequencyHz }) {
  const { stepNm, spaceNm } = wiringRules(pdk);
  let [depth, gap] = [200_000, 30_000];
  for (let step = 0; step < 40; step++) {
    const cell = draw(pdk, toMicrons({ depth, gap }), frequencyHz);
    const [selfRatio, kRatio] = [value.self / cell.achieved.self, value.k / cell.achieved.k];
    if (Math.max(Math.abs(selfRatio - 1), Math.abs(kRatio - 1)) < 0.002) return cell;
    depth = Math.max(snap(depth * selfRatio ** 1.3, stepNm), 2 * TRACE_NM);
    gap = Math.max(snap(gap / (kRatio * selfRatio) ** 1.5, stepNm), spaceNm);
  }
  throw new UnmetError('these loops are out of reach');
}

function draw(pdk, dimensions, frequencyHz) {
  const { topLayer: layer, spaceNm } = wiringRules(pdk);
  const back = (storedNm(dimensions, 'gap') + TRACE_NM) / 2;
  const end = back + storedNm(dimensions, 'depth');
  const loops = [-1, 1].map((sign) =>
    [
      [end, 1],
      [back, 1],
      [back, -1],
      [end, -1],
    ].map(([x, y]) => ({ x: sign * x, y: y * HALF_HEIGHT_NM })),
  );
  // LVS counts a lead up to half a space beyond the marker.
  const [x1, y1] = [end - spaceNm / 2, HALF_HEIGHT_NM + (TRACE_NM + spaceNm) / 2];
  const drawing = {
    type: 'coupled-loops',
    conductors: conductorsOf({ wires: loops.map((points) => ({ layer, widthNm: TRACE_NM, points })) }),
    shapes: [{ layer: pdk.roles.coilMarker, rect: { x0: -x1, y0: -y1, x1, y1 } }],
    terminals: loops
      .flatMap((points) => [points[0], points[3]])
      .map((at, index) => ({ name: 'ABCD'[index], layer, at, sides: [at.x < 0 ? 'west' : 'east'] })),
    nameAt: { x: 0, y: 0 },
    dimensions,
  };
  const { inductanceH, resistanceOhm } = solveBranches(pdk, drawing, BRANCHES, frequencyHz);
  const seriesQ = (2 * Math.PI * frequencyHz * inductanceH[0][0]) / resistanceOhm[0][0];
  return withBounds(pdk, { ...drawing, achieved: WINDINGS.valueFrom(inductanceH), seriesQ });
}
