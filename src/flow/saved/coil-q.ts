// Solving each coil for its Q takes a quarter of a saved die's draft, so the layout file records it.
import { centreFrequencyHz, type Design } from '../../design/design.js';
import { deviceOf } from '../../design/devices-of.js';
import { withQ } from '../../devices/windings.js';
import { processChanges } from '../../document/process-record.js';
import { isSaved, type SavedLayout } from '../../document/saved.js';
import { hashText } from '../../gds/fingerprint.js';
import type { Cell, PlacedPart } from '../../layout/layout.js';
import type { Pdk } from '../../pdk/pdk.js';

/** Parts that share a cell still do. The record holds for `drawnOn`, which may not be today's process. */
export function partsWithQ(
  design: Design,
  pdk: Pdk,
  drawnOn: Pdk,
  drawn: PlacedPart[],
): { parts: PlacedPart[]; coilQ: SavedLayout['coilQ'] } {
  const frequencyHz = centreFrequencyHz(design);
  const keyOf = ({ conductors }: Cell): string =>
    hashText(JSON.stringify([conductors.wires, conductors.vias, frequencyHz]));
  const isSame = (a: Pdk | undefined, b: Pdk): boolean => a !== undefined && processChanges(a, b).length === 0;
  const { process, coilQ: recorded }: Partial<SavedLayout> = isSaved(design) ? design.layout : {};
  const known = (isSame(process, pdk) && recorded) || {};
  const cells = new Map(
    drawn.map(({ cell }) => {
      const q = known[keyOf(cell)];
      return [cell, q === undefined ? withQ(deviceOf(design, cell), pdk, cell, frequencyHz) : { ...cell, q }];
    }),
  );
  const solved = [...cells.values()].flatMap((cell) => (Number.isFinite(cell.q) ? [[keyOf(cell), cell.q]] : []));
  return {
    parts: drawn.map((part) => ({ ...part, cell: cells.get(part.cell) ?? part.cell })),
    coilQ: isSame(drawnOn, pdk) ? Object.fromEntries(solved) : isSame(process, drawnOn) ? recorded : undefined,
  };
}
