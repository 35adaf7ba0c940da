// Shapes whose current is not that of straight bars. test/slow/voxels.ts solves them again, and checks these figures.
import { conductorsOf } from '../../src/layout/conductors.js';
import { octagonalSpiral } from '../support/windings.js';
import { withoutCapacitance } from './evidence.js';
import { plate, viaStack, wire } from './references.js';
import { copperOnSilicon } from './stacks.js';

export const VOXEL_HZ = 2e9;

function spiral(outerUm, widthUm, spaceUm, sides) {
  const points = [[0, 0]];
  for (let side = 0; side < sides; side++) {
    const lengthUm = outerUm - widthUm - Math.max(0, (side - 1) >> 1) * (widthUm + spaceUm);
    const [x, y] = points[side];
    const step = side % 4 < 2 ? lengthUm : -lengthUm;
    points.push(side % 2 === 0 ? [x + step, y] : [x, y + step]);
  }
  return { wires: [wire('M3', widthUm, ...points)] };
}

function octagon(outerUm, widthUm, spaceUm, sides) {
  const [sideNm, widthNm, spaceNm] = [outerUm - widthUm, widthUm, spaceUm].map((um) => 1000 * um);
  return {
    wires: [{ layer: 'M3', widthNm, points: octagonalSpiral({ sideNm, widthNm, spaceNm, sides, gridNm: 1000 }) }],
  };
}

const eastward = (lengthUm) => wire('M3', 24, [0, 0], [lengthUm, 0]);
const northward = (layer) => wire(layer, 24, [150, 0], [150, 150]);

/**
 * Current enters at the start of the first wire and leaves at the end of the last. The limits are for L and R.
 */
export const VOXEL_CASES = [
  ['straight, 300 µm', { wires: [eastward(300)] }, 193.5, 67.23],
  ['one corner', { wires: [eastward(150), { ...northward('M3'), extensionsNm: [12_000, 0] }] }, 151.7, 66.13],
  ['spiral-218x218-w32-s10-n1.5', spiral(218, 32, 10, 6), 454.2, 210.6],
  ['spiral-240x240-w20-s10-n1.5', spiral(240, 20, 10, 6), 804.1, 347.4],
  ['spiral-300x300-w24-s10-n2.5', spiral(300, 24, 10, 10), 1785.5, 707.1],
  ['spiral-200x200-w10-s10-n3.75', spiral(200, 10, 10, 15), 1969, 1178],
  ['octagon-260-w24-s10-n2.5', octagon(260, 24, 10, 10), 996.3, 499.4],
  ['turn at a T', { wires: [eastward(250), northward('M3')] }, 151.3, 66.36],
  ['turn at a via', { wires: [eastward(150), northward('M1')], vias: [viaStack('M1', 'M3', 150, 0)] }, 165.2, 157.2],
  ['over a 272 µm plate', { wires: [eastward(400)], plates: [plate('M1', 64, -136, 336, 136)] }, 231.5, 154.2],
].map(([name, some, picohenries, milliohms]) => ({
  name,
  conductors: conductorsOf(some),
  voxels: { henries: picohenries * 1e-12, ohms: milliohms / 1000 },
  limits: [0.02, 0.08],
}));

/** The errors in L and R of the die's solver. */
export function voxelErrors({ conductors }, { henries, ohms }, options) {
  const [first, last] = [conductors.wires[0], conductors.wires.at(-1)];
  const port = {
    plus: { layer: first.layer, at: first.points[0] },
    minus: { layer: last.layer, at: last.points.at(-1) },
  };
  const ours = withoutCapacitance(options)(copperOnSilicon, conductors, [port], VOXEL_HZ);
  return [ours.inductanceH[0][0] / henries - 1, ours.resistanceOhm[0][0] / ohms - 1];
}
