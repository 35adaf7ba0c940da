// Lines over a plane, as the solver and the closed forms have them.
import { extract } from '../../src/em/extract.js';
import { conductorsOf } from '../../src/layout/conductors.js';
import { BACK_METAL } from '../../src/pdk/pdk.js';
import { plate, tap, um, wire } from './references.js';
import { dielectric, metal } from './stacks.js';

const MU0_H_PER_UM = 4e-13 * Math.PI;
const LIGHT_UM_PER_S = 2.99792458e14;
const FREE_SPACE_OHM = MU0_H_PER_UM * LIGHT_UM_PER_S;
const GOLD = 4.1e7;

export const MICROSTRIPS = [
  { widthUm: 70, heightUm: 100, thicknessUm: 2, permittivity: 12.9 },
  { widthUm: 15, heightUm: 100, thicknessUm: 5, permittivity: 12.9 },
  { widthUm: 200, heightUm: 50, thicknessUm: 5, permittivity: 4 },
];

/** A strip straight on the substrate, with air above. */
export function microstripStack({ heightUm, thicknessUm, permittivity, lossTangent, stripSPerM, backSPerM }) {
  const slab = { zBottomNm: -1000 * heightUm, thicknessNm: 1000 * heightUm };
  return {
    layers: [
      metal('TOP', 0, thicknessUm, stripSPerM ?? GOLD, 5),
      { kind: 'backVia', name: 'HOLE', above: 'TOP', ...slab, resistancePerCutOhm: 1e-3 },
    ],
    dielectrics: [dielectric(-heightUm, 0, permittivity, { lossTangent })],
    backMetal: { thicknessNm: 4000, conductivitySPerM: backSPerM ?? GOLD },
  };
}

/** Hammerstad and Jensen, 1980, with their correction for thickness. */
export function hammerstadJensen({ widthUm, heightUm, thicknessUm, permittivity }) {
  const [u, t] = [widthUm / heightUm, thicknessUm / heightUm];
  const inAir = (u) =>
    (FREE_SPACE_OHM / (2 * Math.PI)) *
    Math.log((6 + (2 * Math.PI - 6) * Math.exp(-((30.666 / u) ** 0.7528))) / u + Math.sqrt(1 + 4 / u ** 2));
  const airU = u + (t / Math.PI) * Math.log(1 + (4 * Math.E * Math.tanh(Math.sqrt(6.517 * u)) ** 2) / t);
  const mixedU = u + ((airU - u) * (1 + 1 / Math.cosh(Math.sqrt(permittivity - 1)))) / 2;
  const a =
    1 +
    Math.log((mixedU ** 4 + (mixedU / 52) ** 2) / (mixedU ** 4 + 0.432)) / 49 +
    Math.log(1 + (mixedU / 18.1) ** 3) / 18.7;
  const b = 0.564 * ((permittivity - 0.9) / (permittivity + 3)) ** 0.053;
  const thin = (permittivity + 1) / 2 + ((permittivity - 1) / 2) * (1 + 10 / mixedU) ** (-a * b);
  return {
    impedanceOhm: inAir(mixedU) / Math.sqrt(thin),
    effectivePermittivity: thin * (inAir(airU) / inAir(mixedU)) ** 2,
    henriesPerUm: inAir(airU) / LIGHT_UM_PER_S,
  };
}

/** Wheeler's rule on that formula, for the plane and for the strip. */
export function wheelerOhmPerUm(line, frequencyHz) {
  const surfaceOhm = Math.sqrt((Math.PI * frequencyHz * MU0_H_PER_UM * 1e6) / GOLD);
  const step = 1e-3;
  const ohmPerUm = (receded) =>
    (surfaceOhm * (hammerstadJensen({ ...line, ...receded }).henriesPerUm - hammerstadJensen(line).henriesPerUm)) /
    (MU0_H_PER_UM * step);
  const heightUm = line.heightUm + step;
  return {
    plane: ohmPerUm({ heightUm }),
    strip: ohmPerUm({ heightUm, widthUm: line.widthUm - 2 * step, thicknessUm: line.thicknessUm - 2 * step }),
  };
}

const overPlane = (x) => ({ plus: tap('TOP', x, 0), minus: [tap(BACK_METAL, x, 0)] });

/** From the difference of two lengths, shorted and open, at a frequency at which both are short. */
export function extractedMicrostrip(line, frequencyHz) {
  const lengthsUm = [20, 30].map((heights) => heights * line.heightUm);
  const omega = 2 * Math.PI * frequencyHz;
  const [short, long] = lengthsUm.map((lengthUm) => {
    const conductors = conductorsOf({ wires: [wire('TOP', line.widthUm, [0, 0], [lengthUm, 0])] });
    const stack = microstripStack(line);
    const open = extract(stack, conductors, [overPlane(0)], { highestHz: 1e10 }).impedanceAt(1e7);
    const empty = { ...stack, dielectrics: [dielectric(-line.heightUm, 5e4, 1e-6)] };
    const across = { plus: tap('TOP', 0, 0), minus: [tap('TOP', lengthUm, 0)] };
    const series = extract(empty, conductors, [across], { highestHz: 1e10 }).impedanceAt(frequencyHz);
    return { farads: -1 / (2e7 * Math.PI * open.im[0]), henries: series.im[0] / omega, ohms: series.re[0] };
  });
  const [farads, henries, ohms] = ['farads', 'henries', 'ohms'].map(
    (key) => (long[key] - short[key]) / (lengthsUm[1] - lengthsUm[0]),
  );
  // The closed forms leave out the inductance inside the metal, whose reactance equals the resistance.
  const outside = henries - ohms / omega;
  return {
    impedanceOhm: Math.sqrt(outside / farads),
    effectivePermittivity: outside * farads * LIGHT_UM_PER_S ** 2,
    henriesPerUm: henries,
    ohmPerUm: ohms,
  };
}

function hole(x, sideUm, landingUm) {
  const square = (um) => plate('HOLE', x - um / 2, -um / 2, x + um / 2, um / 2);
  return { bottom: BACK_METAL, top: 'TOP', at: um(x, 0), landing: square(landingUm).rect, cuts: [square(sideUm)] };
}

/** Goldfarb and Pucel, 1991, for the round hole that has the same inductance as a square one. */
export function goldfarbPucelH(sideUm, heightUm) {
  const radiusUm = 0.59 * sideUm;
  const slantUm = Math.hypot(radiusUm, heightUm);
  return (
    (MU0_H_PER_UM / (2 * Math.PI)) * (heightUm * Math.log((heightUm + slantUm) / radiusUm) + 1.5 * (radiusUm - slantUm))
  );
}

/** Half of what a line between two holes has beyond its own inductance up to their centres, or their near walls. */
export function extractedViaH(line, sideUm, frequencyHz) {
  const endUm = 10 * line.heightUm;
  const conductors = conductorsOf({
    wires: [-1, 1].map((way) => wire('TOP', line.widthUm, [way / 100, 0], [way * endUm, 0])),
    vias: [-endUm, endUm].map((x) => hole(x, sideUm, line.widthUm)),
  });
  const stack = { ...microstripStack(line), dielectrics: [dielectric(-line.heightUm, 5e4, 1e-6)] };
  const gap = { plus: tap('TOP', 0.01, 0), minus: [tap('TOP', -0.01, 0)] };
  const { im } = extract(stack, conductors, [gap], { highestHz: 1e10 }).impedanceAt(frequencyHz);
  const { henriesPerUm } = extractedMicrostrip(line, frequencyHz);
  const fromCentre = im[0] / (4 * Math.PI * frequencyHz) - henriesPerUm * endUm;
  return { fromCentre, fromWall: fromCentre + (henriesPerUm * sideUm) / 2 };
}
