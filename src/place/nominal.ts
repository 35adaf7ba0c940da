import { type Design, nominalValue } from '../design/design.js';
import type { Targets } from '../floorplan/context.js';
import type { PartValue } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import { cellSource } from './part-cells.js';

export function nominalTargets(design: Design): Targets {
  return new Map(design.components.map((part) => [part.name, { value: nominalValue(part) }]));
}

/** Each part's stated value, or for one that its dimensions define, the value that they give. */
export function partValues(design: Design, pdk: Pdk): Map<string, PartValue> {
  const source = cellSource(design, pdk, nominalTargets(design));
  return new Map(design.components.map((part) => [part.name, nominalValue(part) ?? source.draw(part).achieved]));
}
