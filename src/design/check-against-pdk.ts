import { InputError } from '../base/errors.js';
import { suggestion } from '../input/nearest.js';
import { offGridReason, padFault } from '../pdk/check-pdk.js';
import type { Pdk } from '../pdk/pdk.js';
import type { Design } from './design.js';

/** Refuses pads and hand-drawn wires that this process cannot make. The cells judge the dimensions of parts. */
export function checkAgainstPdk({ pads, wires }: Design, pdk: Pdk): void {
  const { style, source, ...changes } = pads;
  const size = { ...pdk.pads[style], ...changes };
  const fault =
    padFault(pdk, size)?.reason ?? offGridReason(size.sizeNm, pdk.gridNm) ?? offGridReason(size.pitchNm, pdk.gridNm);
  if (fault) throw new InputError(`pads: ${fault}`, source);
  const metals = pdk.layers.filter(({ kind }) => kind === 'metal').map(({ name }) => name);
  for (const { net, layer, source: wireSource } of wires) {
    if (layer === undefined || metals.includes(layer)) continue;
    const reason = `${pdk.name} has no metal "${layer}"${suggestion(layer, metals)}`;
    throw new InputError(`wire on net "${net}": ${reason}`, wireSource);
  }
}
