// What the dummy fill of sg13g2 does to a line and to a coil, and how well one loop stands for its seal ring. It must
// be no more than `finishing.fillEffect` in the PDK says, which reports quote.
//
// Thousands of fillers are too many to solve. So each row of them that leads away from the conductor is joined into a
// floating strip, at the highest density and right at the keep-out. A strip carries the electric field further, and
// has larger eddy currents, than the fillers that it stands for.
import { loadPdk } from '../../src/apps/node/load.js';
import { drawCell } from '../../src/devices/draw-cell.js';
import { extract } from '../../src/em/extract.js';
import { grow } from '../../src/geometry/shapes.js';
import { conductorsOf, joinConductors } from '../../src/layout/conductors.js';
import { sealRingLoops } from '../../src/layout/finish.js';
import { scatteringFromImpedance } from '../../src/rf/parameters.js';

const STRIP_NM = 100_000;
// A wire inside the ground ring, and a feed.
const LINES = [
  { lengthNm: 200_000, widthNm: 15_000, groundAtNm: 150_000, groundNm: 30_000 },
  { lengthNm: 200_000, widthNm: 80_000, groundAtNm: 132_500, groundNm: 115_000 },
];
const LINE_HZ = [1e9, 5.5e9, 10e9, 20e9];
const COILS = [
  { value: 2e-9, frequencyHz: 5.5e9 },
  { value: 8e-9, frequencyHz: 2.4e9 },
];

const pdk = loadPdk('sg13g2');
const fillOn = (name) => pdk.finishing.fill.find(({ layer }) => layer === name);
// Metal2 to Metal4 lie between two strips of the same outline. Strips on the thin metals are two fillers wide.
const STRIPS = [
  ...['TopMetal2', 'TopMetal1'].map((layer) => ({ layer, widthNm: 10_000, pitchNm: 13_000 })),
  ...['Metal5', 'Metal1'].map((layer) => ({ layer, widthNm: 10_420, pitchNm: 10_840 })),
].map((strip) => ({ ...strip, keepOut: fillOn(strip.layer).keepOut }));

/** Strips that lead away from two opposite sides of a rectangle, or from all four. */
function stripsRound(rect, kind, axes, endNm = () => STRIP_NM) {
  const wires = STRIPS.flatMap(({ layer, widthNm, pitchNm, keepOut }) =>
    axes.flatMap(([along, across]) => {
      const count = Math.floor((rect[`${along}1`] - rect[`${along}0`]) / pitchNm) + 1;
      const middle = Math.round((rect[`${along}0`] + rect[`${along}1`]) / 2);
      return Array.from({ length: count }, (_, index) => middle + (index - (count - 1) / 2) * pitchNm).flatMap((at) =>
        [-1, 1].map((sign) => {
          const edge = rect[across + (sign < 0 ? '0' : '1')];
          const ends = [keepOut[kind], endNm(layer)].map((outNm) => ({ [along]: at, [across]: edge + sign * outNm }));
          return { layer, widthNm, points: ends };
        }),
      );
    }),
  );
  return conductorsOf({ wires });
}

/** Fill of Activ and GatPoly passes under lines: the oxide up to the top of the poly becomes silicon. */
function overSiliconFill() {
  const poly = pdk.layers.find(({ name }) => name === 'GatPoly');
  const topNm = poly.zBottomNm + poly.thicknessNm;
  const dielectrics = pdk.dielectrics.flatMap((slab, index) =>
    slab.zBottomNm === 0
      ? [
          { ...pdk.dielectrics[index - 1], name: 'fill', zBottomNm: 0, thicknessNm: topNm },
          { ...slab, zBottomNm: topNm, thicknessNm: slab.thicknessNm - topNm },
        ]
      : [slab],
  );
  return { ...pdk, dielectrics };
}

function lineChanges({ lengthNm, widthNm, groundAtNm, groundNm }) {
  const layer = pdk.roles.coil;
  const wireAt = (y, width) => ({ layer, widthNm: width, points: [0, lengthNm].map((x) => ({ x, y })) });
  const line = conductorsOf({
    wires: [wireAt(0, widthNm), wireAt(-groundAtNm, groundNm), wireAt(groundAtNm, groundNm)],
  });
  const tap = (x, y) => ({ layer, at: { x, y } });
  const ports = [0, lengthNm].map((x) => ({ plus: tap(x, 0), minus: [tap(x, -groundAtNm), tap(x, groundAtNm)] }));
  // Fill keeps only its rule's distance from ground on that metal, and passes under it on the others.
  const toGroundNm = groundAtNm - widthNm / 2;
  const endNm = (on) => (on === layer ? toGroundNm - groundNm / 2 - fillOn(on).minSpaceNm : toGroundNm + groundNm / 2);
  const strips = stripsRound({ x0: 0, y0: -widthNm / 2, x1: lengthNm, y1: widthNm / 2 }, 'lineNm', [['x', 'y']], endNm);
  const [bare, filled] = [
    extract(pdk, line, ports, { highestHz: 20e9 }),
    extract(overSiliconFill(), joinConductors([line, strips]), ports, { highestHz: 20e9 }),
  ].map((model) => model.sweep(LINE_HZ).map((z) => scatteringFromImpedance(z, 50)));
  const perMm = 1e6 / lengthNm;
  return LINE_HZ.map((hz, at) => {
    const [a, b] = [bare[at], filled[at]].map(({ re, im }) => ({
      db: 20 * Math.log10(Math.hypot(re[2], im[2])),
      degrees: (Math.atan2(im[2], re[2]) * 180) / Math.PI,
    }));
    return { widthNm, hz, dbPerMm: (b.db - a.db) * perMm, degreesPerMm: (b.degrees - a.degrees) * perMm };
  });
}

function coilChanges({ value, frequencyHz }) {
  const cell = drawCell(pdk, { type: 'inductor', value, frequencyHz, dimensions: {} });
  const port = { plus: cell.terminals[0], minus: [cell.terminals[1]] };
  const beside = (others) => {
    const { re, im } = extract(pdk, joinConductors([cell.conductors, ...others]), [port], {
      highestHz: 10e9,
    }).impedanceAt(frequencyHz);
    return { l: im[0], q: im[0] / re[0] };
  };
  const change = (from, to) => ({ l: 100 * (to.l / from.l - 1), q: 100 * (to.q / from.q - 1) });
  const bare = beside([]);
  const axes = [
    ['x', 'y'],
    ['y', 'x'],
  ];
  // The worst place: in a corner of a small die, as near as metal may come, with no ground ring between.
  const corner = grow(cell.bounds, pdk.dieEdgeNm);
  const loops = sealRingLoops({ ...corner, x1: corner.x0 + 700_000, y1: corner.y0 + 700_000 }, pdk);
  const wholeRing = beside(loops);
  return {
    fill: change(bare, beside([stripsRound(cell.bounds, 'coilNm', axes)])),
    ring: change(bare, wholeRing),
    oneLoop: change(wholeRing, beside(loops.slice(0, 1))),
  };
}

const line = LINES.flatMap(lineChanges);
for (const { widthNm, hz, dbPerMm, degreesPerMm } of line)
  console.log(
    `Line of ${widthNm / 1000} µm at ${hz / 1e9} GHz: fill moves S21 by ${dbPerMm.toFixed(3)} dB and ${degreesPerMm.toFixed(2)}° a mm.`,
  );
const coils = COILS.map(coilChanges);
for (const [index, changes] of coils.entries()) {
  const told = Object.entries(changes).map(([what, { l, q }]) => `${what}: L ${l.toFixed(2)} %, Q ${q.toFixed(2)} %`);
  console.log(`Coil of ${COILS[index].value * 1e9} nH at ${COILS[index].frequencyHz / 1e9} GHz. ${told.join('; ')}.`);
}

const most = (values) => Math.max(...values.map(Math.abs));
const found = [
  most(line.map(({ dbPerMm }) => dbPerMm)),
  most(line.map(({ hz, degreesPerMm }) => degreesPerMm / (hz / 1e9))),
  most(coils.map(({ fill }) => fill.l)),
  most(coils.map(({ fill }) => fill.q)),
];
const stated = [...pdk.finishing.fillEffect.statement.matchAll(/(?:under|and) ([\d.]+) ?(?:dB|°|%)/g)].map(
  ([, it]) => +it,
);
const holds = stated.length === found.length && found.every((value, index) => value < stated[index]);
console.log(`The PDK's bounds of ${stated.join(', ')} ${holds ? 'hold' : 'DO NOT HOLD'}.`);
process.exitCode = holds ? 0 : 1;
