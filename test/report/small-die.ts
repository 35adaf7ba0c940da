import { rectAround } from '../../src/geometry/shapes.js';
import { translation } from '../../src/geometry/transform.js';
import { conductorsOf } from '../../src/layout/conductors.js';

const UM = 1000;

function capacitorCell({ roles }, sideUm) {
  const origin = { x: 0, y: 0 };
  const [bottom, top] = [sideUm + 6, sideUm].map((side) => rectAround(origin, side * UM));
  return {
    type: 'capacitor',
    conductors: conductorsOf({
      plates: [
        { layer: roles.bottomPlate, rect: bottom },
        { layer: roles.topPlate, rect: top },
      ],
      capacitances: [
        {
          top: { layer: roles.topPlate, at: origin },
          bottom: { layer: roles.bottomPlate, at: origin },
          capacitanceF: 1e-12,
        },
      ],
    }),
    shapes: [{ layer: roles.capacitorMarker, rect: top }],
    terminals: [
      { name: 'A', layer: roles.topPlate, at: origin, sides: [] },
      { name: 'B', layer: roles.bottomPlate, at: origin, sides: [] },
    ],
    bounds: bottom,
    nameAt: origin,
    dimensions: { widthUm: sideUm },
    achieved: 1e-12,
  };
}

/** Square capacitors in rows, a bent wire, a ground strip and one port: known shapes that owe nothing to the placer. */
export function smallDie(pdk, { names = ['C1', 'C2', 'C3'], columns = 3, pitchUm = 120, sideUm = 50 } = {}) {
  const layer = pdk.roles.coil;
  const at = (xUm, yUm) => ({ x: xUm * UM, y: yUm * UM });
  const cell = capacitorCell(pdk, sideUm);
  const parts = names.map((name, index) => ({
    name,
    cell,
    placement: translation(at(300 + (index % columns) * pitchUm, 300 + Math.floor(index / columns) * pitchUm)),
    nets: ['in', 'gnd'],
  }));
  const farthest = at(300 + (columns - 1) * pitchUm, 300 + (Math.ceil(names.length / columns) - 1) * pitchUm);
  const [signal, ...grounds] = [300, 150, 450].map((yUm) => ({ layer, at: at(80, yUm) }));
  const wire = (widthUm, ...points) => conductorsOf({ wires: [{ layer, widthNm: widthUm * UM, points }] });
  return {
    name: 'small',
    die: { x0: 0, y0: 0, x1: farthest.x + 260 * UM, y1: farthest.y + 300 * UM },
    core: { x0: 270 * UM, y0: 270 * UM, x1: farthest.x + 30 * UM, y1: farthest.y + 30 * UM },
    parts,
    ports: [
      {
        name: 'P1',
        net: 'in',
        side: 'west',
        signal,
        grounds,
        conductors: conductorsOf({
          plates: [signal, ...grounds].map((pad) => ({ layer, rect: rectAround(pad.at, 80 * UM) })),
        }),
        openings: [],
      },
    ],
    wiring: [
      { net: 'in', conductors: wire(24, at(80, 300), at(200, 300), at(200, 230), at(400, 230)) },
      { net: 'gnd', conductors: wire(60, at(80, 150), at(600, 150)) },
    ],
    lettering: [],
  };
}

export const VIOLATION = {
  rule: 'space',
  layer: 'M3',
  atUm: [400, 200],
  message: 'M3 is 8 µm apart, under 10 µm',
  boxUm: [390, 196, 410, 204],
};

/** A tuned report with one row of every kind. */
export function smallReport(changes = {}) {
  const footprint = { widthUm: 200, heightUm: 150, areaUm2: 30000 };
  const part = { nets: ['in', 'out_a'], dimensions: { traceUm: 20, turns: 2.5 }, atUm: [300, 300], footprint };
  return {
    name: 'small',
    stage: 'tuned',
    status: 'ok',
    pdk: { name: 'ipd3', assumedFigures: 70, figures: 72 },
    frequenciesHz: [1.8e9, 2.4e9],
    die: { widthMm: 4.5, heightMm: 2.2, areaMm2: 9.9, areaLambda2: 6.345e-4, budgetMm2: 9.9, grossPerWafer: 2701 },
    area: {
      coreMm2: 1.98,
      utilisation: 0.099,
      breakdownMm2: { coils: 0.9, capacitors: 0.07, resistors: 0.01, pads: 0.06, wiring: 0.94, free: 7.92 },
      layers: [{ name: 'M3', layer: 5, datatype: 0, areaUm2: 1237500, density: 0.125 }],
    },
    components: [
      {
        ...part,
        name: 'L1',
        type: 'inductor',
        nominal: 2e-9,
        target: 1.5e-9,
        achieved: 1.503e-9,
        q: 41.26,
        extracted: { inductanceH: 1.52e-9, q: 39.5, selfResonanceHz: 21.37e9 },
      },
      {
        ...part,
        name: 'Lcom',
        type: 'common-inductor',
        nominal: { even: 2e-9, odd: 0.5e-9 },
        target: { even: 2.1e-9, odd: 0.45e-9 },
        achieved: { even: 2.1e-9, odd: 0.45e-9 },
      },
    ],
    checks: { violations: [], lvs: { match: true, mismatches: [] } },
    extraction: { validToHz: 9.6e9, unknowns: 1234 },
    goals: [
      {
        parameter: 'S11',
        sense: 'below',
        limitDb: -23,
        frequencyHz: 1.8e9,
        untunedDb: -11.2,
        valueDb: -25.5,
        marginDb: 2.5,
        met: true,
      },
      {
        parameter: 'S21',
        sense: 'above',
        limitDb: -3.7,
        frequencyHz: 2.4e9,
        untunedDb: -4.4,
        valueDb: -3.45,
        marginDb: 0.25,
        met: true,
      },
    ],
    balance: [{ from: 'P1', to: ['P2', 'P3'], frequencyHz: 1.8e9, amplitudeDb: 0.012, phaseDeg: -0.34 }],
    corners: {
      corners: [{ name: 'C high', valuesDb: [-21.9, -3.5], met: false }],
      monteCarlo: { samples: 500, seed: 1, yield: 0.874, yieldByGoal: [0.88, 0.99] },
      sensitivities: [{ part: 'L1', parameter: 'S11', frequencyHz: 1.8e9, changePerPercent: 0.0123 }],
    },
    warnings: ['the sweep passes 9.6 GHz'],
    ...changes,
  };
}
