import { centreFrequencyHz, type Design } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { NO_SHIFT, type ProcessShift } from '../devices/process-shift.js';
import type { PlacedPart } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import { drawnModel, type PartChanges } from './surrogate.js';

/** The figures of the process that have a tolerance. */
export function variedFigures({ tolerances }: Pdk): (keyof ProcessShift)[] {
  return (Object.keys(NO_SHIFT) as (keyof ProcessShift)[]).filter((figure) => tolerances[figure] > 0);
}

/** What a surrogate's parts turn out as, for any shift of the process. */
export function shiftedParts(design: Design, pdk: Pdk, parts: PlacedPart[]): (shift: ProcessShift) => PartChanges {
  const cells = [...new Set(parts.map((part) => part.cell))];
  // The surrogate adds the difference from its own model of a part, so a shift must start from that model's Q.
  const responses = cells.map((cell) =>
    deviceOf(design, cell).shiftResponse(pdk, { ...cell, q: drawnModel({ cell }).q }, centreFrequencyHz(design)),
  );
  return (shift) => {
    const models = responses.map((respond) => respond(shift));
    return new Map(parts.map((part) => [part.name, models[cells.indexOf(part.cell)]]));
  };
}
