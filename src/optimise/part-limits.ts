import { centreFrequencyHz, type Design, nominalValue } from '../design/design.js';
import { devicesOf } from '../design/devices-of.js';
import type { Range } from '../devices/device.js';
import type { PartValue } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';

/** The values that a part's cell can draw. */
export function partLimits(design: Design, pdk: Pdk, name: string): Range<PartValue> {
  const part = design.components.find((candidate) => candidate.name === name);
  if (!part) throw new Error(`The design has no part ${name}`);
  const { type, options, dimensions, cell } = part;
  if (cell !== undefined) return { min: 0, max: Infinity };
  const frequencyHz = centreFrequencyHz(design);
  return devicesOf(design).range(pdk, { type, options, dimensions, value: nominalValue(part), frequencyHz });
}
