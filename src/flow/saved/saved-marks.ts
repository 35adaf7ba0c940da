import { InputError, UnmetError } from '../../base/errors.js';
import { formatPlace } from '../../base/format.js';
import { devicesOf } from '../../design/devices-of.js';
import type { DocumentMark, LayoutDocument } from '../../document/document.js';
import { drawLayout } from '../../document/draw-layout.js';
import { spellable } from '../../document/font.js';
import { markRects } from '../../document/marks.js';
import type { SavedDesign, SavedMark } from '../../document/saved.js';
import { isClearOfCircuit, placeMark, strokeWidthsNm } from '../../finish/lettering.js';
import { within } from '../../input/scalars.js';
import { requireLayer } from '../../pdk/check-pdk-object.js';
import { metalNamed, type Pdk } from '../../pdk/pdk.js';

const MOST_CHARACTERS = 400;

/** Marks stay where they are. Room is found for one that has no place, or that an edit has run into. */
export function withSavedMarks(
  bare: LayoutDocument,
  design: SavedDesign,
  pdk: Pdk,
  isEdited: boolean,
): { document: LayoutDocument; notes: string[] } {
  const { layout } = design;
  const circuit = isEdited && layout.marks.length > 0 ? drawLayout(bare, pdk, devicesOf(design)) : undefined;
  const asked = layout.marks.map((saved) => ({ saved, mark: markOf(saved, pdk) }));
  const stays = asked.map(
    ({ saved, mark }) => saved.at && (!circuit || isClearOfCircuit(circuit, pdk, markRects(mark))),
  );
  const marks = asked.map(({ mark }, index) => (stays[index] ? mark : undefined));
  const placed = (): LayoutDocument => ({ ...bare, marks: marks.filter((mark) => mark !== undefined) });
  const notes: string[] = [];
  for (const [index, { saved, mark }] of asked.entries()) {
    if (stays[index]) continue;
    const text = mark.lines.join(' ');
    const found = placeMark(drawLayout(placed(), pdk, devicesOf(design)), pdk, mark.lines, mark.layer, saved.strokeNm);
    if (!found) throw new UnmetError(`there is no room for the mark ${text}: shorten it, or delete it`, saved.source);
    marks[index] = found;
    if (saved.at) notes.push(`The mark ${text} was too near other metal, and is moved to ${formatPlace(found.at)}.`);
  }
  return { document: placed(), notes };
}

function markOf({ source, ...saved }: SavedMark, pdk: Pdk): DocumentMark {
  const { layer = pdk.roles.coil, at = { x: 0, y: 0 }, quarterTurns = 0 } = saved;
  within(source, 'mark', () => requireLayer(pdk.name, pdk, layer, 'metal'));
  const spelt = saved.lines.map(spellable);
  const missing = spelt.flatMap((line) => line.missing);
  if (missing.length > 0) throw new InputError(`mark: the font has no ${missing.join(' ')}`, source);
  const lines = spelt.map(({ text }) => text);
  if (lines.join('').trim() === '' || lines.join('').length > MOST_CHARACTERS)
    throw new InputError(`mark: give 1 to ${MOST_CHARACTERS} characters`, source);
  const strokeNm = saved.strokeNm ?? Math.min(...strokeWidthsNm(pdk, metalNamed(pdk, layer)));
  return { lines, layer, strokeNm, at, quarterTurns };
}
