import { contentKey, memo } from '../base/memo.js';
import * as portable from '../base/portable-math.js';
import { madeWidthNm } from '../pdk/made-size.js';
import { metalNamed, type Stack } from '../pdk/pdk.js';
import { LIGHT_UM_PER_S, UM_PER_NM } from './constants.js';
import { ChargeModes } from './green/charge-modes.js';
import { PotentialKernel } from './green/potential-kernel.js';
import { modesAt } from './inductance.js';
import { elementOf } from './mesh/element.js';
import { metalResistanceOhm } from './mesh/mesh.js';
import { chargeBlock } from './solve/electric.js';
import { barBlock } from './solve/magnetic.js';
import { type Block, portImpedance } from './solve/network.js';

interface CoplanarSection {
  signalNm: number;
  gapNm: number;
  /** The width of each of the two ground strips. */
  groundNm: number;
}

interface CoplanarLine {
  impedanceOhm: number;
  effectivePermittivity: number;
}

/** So long that the ends do not count. */
const LENGTH_UM = 1e6;

const rememberedModes = memo<ChargeModes>(4);

function chargeModesAt(stack: Stack, layer: string, frequencyHz: number): ChargeModes {
  return rememberedModes(`${contentKey(stack)} ${layer} ${frequencyHz}`, () => {
    const kernel = new PotentialKernel(stack, [layer], {
      frequenciesHz: [frequencyHz],
      wallParts: 3,
      nearWidths: Infinity,
      farWidths: Infinity,
    });
    return new ChargeModes(stack, kernel, { frequenciesHz: [frequencyHz], tolerance: 1e-5, refinement: 1 });
  });
}

/** The impedance between the first branch of a block and the others together, or else the ground plane. */
function loopImpedance(block: Block, strips: number, frequencyHz: number): { re: number; im: number } {
  const branches = [0, 1, 1].slice(0, strips).map((node) => [{ node, weight: 1 }]);
  const port = [
    { node: 0, weight: 1 },
    { node: 1, weight: -1 },
  ].slice(0, strips);
  const { re, im } = portImpedance(
    { nodes: port.length, blocks: [{ ...block, branches }], ports: [port] },
    frequencyHz,
  );
  return { re: re[0], im: im[0] };
}

/** A strip over the underside of the substrate, taken as a perfect ground. */
export function microstripLine(
  { layers, dielectrics }: Stack,
  layer: string,
  signalNm: number,
  frequencyHz: number,
): CoplanarLine {
  const stack = { layers, dielectrics, groundPlaneNm: dielectrics[0].zBottomNm };
  return coplanarLine(stack, layer, { signalNm, gapNm: 0, groundNm: 0 }, frequencyHz);
}

/** The quasi-TEM mode of a coplanar line of thick, lossy metal in the stack. The impedance is the real part. */
export function coplanarLine(
  stack: Stack,
  layer: string,
  { signalNm, gapNm, groundNm }: CoplanarSection,
  frequencyHz: number,
): CoplanarLine {
  const metal = metalNamed(stack, layer);
  const pitchNm = (signalNm + groundNm) / 2 + gapNm;
  const bars = (groundNm > 0 ? [0, -pitchNm, pitchNm] : [0]).map((yNm) => {
    const width = madeWidthNm(stack, layer, yNm === 0 ? signalNm : groundNm) * UM_PER_NM;
    const footprint = { x: 0, y: yNm * UM_PER_NM, alongX: 1, alongY: 0, length: LENGTH_UM, width };
    const dcResistanceOhm = metalResistanceOhm(metal, footprint);
    return { ...footprint, layer, from: [], to: [], dcResistanceOhm, inPlate: false };
  });
  const currentModes = modesAt(stack, frequencyHz);
  const series = loopImpedance(barBlock(bars, currentModes), bars.length, frequencyHz);
  const chargeModes = chargeModesAt(stack, layer, frequencyHz);
  const cells = bars.map((bar) => ({ element: elementOf(bar, chargeModes.section(layer, bar.width)), contact: [] }));
  const shunt = loopImpedance(chargeBlock(cells, chargeModes.kernel), bars.length, frequencyHz);
  // Z0 = √(series · shunt) and γ·length = √(series / shunt).
  const [seriesSize, shuntSize] = [series, shunt].map(({ re, im }) => portable.hypot(re, im));
  const [seriesAngle, shuntAngle] = [series, shunt].map(({ re, im }) => portable.atan2(im, re));
  const phasePerUm = (Math.sqrt(seriesSize / shuntSize) * portable.sin((seriesAngle - shuntAngle) / 2)) / LENGTH_UM;
  return {
    impedanceOhm: Math.sqrt(seriesSize * shuntSize) * portable.cos((seriesAngle + shuntAngle) / 2),
    effectivePermittivity: ((phasePerUm * LIGHT_UM_PER_S) / (2 * Math.PI * frequencyHz)) ** 2,
  };
}
