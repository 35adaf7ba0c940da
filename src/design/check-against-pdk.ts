import { InputError, unlessUnmet } from '../base/errors.js';
import { figureAt } from '../devices/device.js';
import { DEVICES } from '../devices/registry.js';
import { wireFault } from '../em/package/geometry.js';
import { suggestion } from '../input/nearest.js';
import { offGridReason, padFault } from '../pdk/check-pdk.js';
import { type Pdk, padSize, resistorKinds } from '../pdk/pdk.js';
import { type Component, type Design, nominalValue } from './design.js';

/** For a design as it was read. A file must give its pads on the grid, where a script's computed sizes are snapped to it. */
export function checkAgainstPdk(design: Design, pdk: Pdk): void {
  checkBuildable(design, pdk);
  const offGrid = offGridPads(design, pdk);
  if (offGrid) throw offGrid;
}

/** Refuses pads, bond wires and hand-drawn wires that this process cannot make. The cells judge the dimensions of parts. */
export function checkBuildable({ pads, wires, package: given }: Design, pdk: Pdk): void {
  const fault = padFault(pdk, padSize(pads, pdk));
  if (fault) throw new InputError(`pads: ${fault.reason}`, pads.source);
  const misfit = wireFault(pdk, given?.mounting ?? {}, padSize(pads, pdk).sizeNm);
  if (misfit) throw new InputError(`package: ${misfit}`, given?.source);
  const metals = pdk.layers.filter(({ kind }) => kind === 'metal').map(({ name }) => name);
  for (const { net, layer, source } of wires) {
    if (layer === undefined || metals.includes(layer)) continue;
    const reason = `${pdk.name} has no metal "${layer}"${suggestion(layer, metals)}`;
    throw new InputError(`wire on net "${net}": ${reason}`, source);
  }
}

export function offGridPads({ pads }: Design, pdk: Pdk): InputError | undefined {
  const { sizeNm, pitchNm } = padSize(pads, pdk);
  const reason = offGridReason(sizeNm, pdk.gridNm) ?? offGridReason(pitchNm, pdk.gridNm);
  return reason ? new InputError(`pads: ${reason}`, pads.source) : undefined;
}

/** Legs only say how a value is folded. Where the process folds no resistor, or none so low, they are left out. */
export function unfolded(part: Component, pdk: Pdk): Component {
  const { legs = 1, ...dimensions } = part.dimensions;
  const isFolded = legs > 1 && dimensions.heightNm === undefined && part.cell === undefined;
  return isFolded && !canFold(part, pdk) ? { ...part, dimensions } : part;
}

/** On a version 1 process, too low a value is refused instead. */
function canFold(part: Component, pdk: Pdk): boolean {
  const [{ type, options, dimensions }, value] = [part, nominalValue(part)];
  if (resistorKinds(pdk).every(({ isStraight }) => isStraight)) return false;
  if (pdk.version === undefined || typeof value !== 'number') return true;
  const range = unlessUnmet(() => DEVICES.range(pdk, { type, options, dimensions, frequencyHz: 0 }));
  return !range || value >= figureAt(range.min, 0);
}
