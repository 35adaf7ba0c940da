// Tells the user which lines of a layout file a fault comes from.
import { type SourceLocation, UnmetError } from '../../base/errors.js';
import type { LayoutDocument } from '../../document/document.js';
import type { SavedDesign } from '../../document/saved.js';
import { type CompletedLayout, completeLayout } from '../../eco/complete-layout.js';
import { type DocumentItem, EditError } from '../../eco/edit-error.js';
import { type Rect, rectAround, rectGap } from '../../geometry/shapes.js';
import { placeRect } from '../../geometry/transform.js';
import type { Layout } from '../../layout/layout.js';
import { wireRects } from '../../layout/rects.js';
import type { Pdk } from '../../pdk/pdk.js';
import type { Verdict } from '../../verify/verdict.js';
import { savedWires } from './saved-wiring.js';

interface Item {
  label: string;
  source?: SourceLocation;
}

const FAULTS_SHOWN = 10;
const ITEMS_SHOWN = 4;
/** A fault's place is in the gap between two shapes, or on one. */
const NEAR_NM = 1000;

/** Reroutes what the edits left open. Its refusal gains the lines of the file. */
export function completed(document: LayoutDocument, design: SavedDesign, pdk: Pdk): CompletedLayout {
  try {
    return completeLayout(document, design, pdk);
  } catch (error) {
    if (!(error instanceof EditError)) throw error;
    const items = error.items.map((item) => itemOf(item, document, design));
    const unplaced = design.components.find(({ name }) => !document.parts.some((part) => part.name === name));
    const lined = items.filter(({ source }) => source?.line);
    const reason = lined.length > 1 ? `${error.reason} (${listed(lined)})` : error.reason;
    throw new UnmetError(reason, lined[0]?.source ?? unplaced?.source ?? design.source);
  }
}

function itemOf({ kind, index }: DocumentItem, { parts, ports, biasPads }: LayoutDocument, design: SavedDesign): Item {
  if (kind === 'wire' || kind === 'via') {
    const { net, source } = (kind === 'wire' ? savedWires(design) : design.layout.vias)[index];
    return { label: `the ${kind} of ${net}`, source };
  }
  const { name } = { part: parts, port: ports, biasPad: biasPads }[kind][index];
  const named = { part: design.components, port: design.ports, biasPad: design.layout.biasPads }[kind];
  return { label: name, source: named.find((other) => other.name === name)?.source };
}

function listed(items: Item[]): string {
  return items
    .slice(0, ITEMS_SHOWN)
    .map(({ label, source }) => (source?.line ? `${label} on line ${source.line}` : label))
    .join(', ');
}

/** For an edited die that fails DRC or LVS. */
export function failedEdit(design: SavedDesign, layout: Layout, { violations, lvs }: Verdict): UnmetError {
  const items = placedItems(design, layout);
  const boxOf = ([x0, y0, x1, y1]: number[]): Rect => ({ x0: 1000 * x0, y0: 1000 * y0, x1: 1000 * x1, y1: 1000 * y1 });
  const faults = [
    ...violations.map(({ message, boxUm }) => ({ message, box: boxOf(boxUm) })),
    ...(lvs?.mismatches ?? []).map(({ message, atUm }) => ({ message, box: atUm && boxOf([...atUm, ...atUm]) })),
  ].map(({ message, box }) => ({
    message,
    near: items.filter(({ rects }) => box && rects.some((rect) => rectGap(rect, box) <= NEAR_NM)),
  }));
  const lines = faults
    .slice(0, FAULTS_SHOWN)
    .map(({ message, near }) => `  ${message}${near.length > 0 ? ` (${listed(near)})` : ''}`);
  const more = faults.length > FAULTS_SHOWN ? [`  and ${faults.length - FAULTS_SHOWN} more`] : [];
  return new UnmetError(
    ['the edited die fails its checks, so nothing is written:', ...lines, ...more].join('\n'),
    faults.flatMap(({ near }) => near)[0]?.source ?? design.source,
  );
}

function placedItems(design: SavedDesign, { parts }: Layout): (Item & { rects: Rect[] })[] {
  const { ports, biasPads, vias } = design.layout;
  return [
    ...parts.map(({ name, cell, placement }) => ({
      label: name,
      source: design.components.find((component) => component.name === name)?.source,
      rects: [placeRect(placement, cell.bounds)],
    })),
    ...[...ports, ...biasPads.map((pad) => ({ ...pad, grounds: [] }))].map(({ name, at, grounds, padNm, source }) => ({
      label: `the pads of ${name}`,
      source,
      rects: [at, ...grounds].map((centre) => rectAround(centre, padNm)),
    })),
    ...savedWires(design).map(({ net, source, layer = '', widthNm = 2 * NEAR_NM, ...wire }) => ({
      label: `the wire of ${net}`,
      source,
      rects: wireRects({ ...wire, layer, widthNm }),
    })),
    ...vias.map(({ net, source, at, widthNm = 0, heightNm = 0 }) => ({
      label: `the via of ${net}`,
      source,
      rects: [rectAround(at, widthNm, heightNm)],
    })),
  ];
}
