// A die that has been built, as NAME.layout.yaml holds it and as a script edits it.
import type { SourceLocation } from '../base/errors.js';
import { type Component, type Design, nominalValue } from '../design/design.js';
import { partEntries } from '../design/design-entries.js';
import { withoutPadPlaces } from '../design/pad-rows.js';
import { valueNumbers } from '../gds/annotations.js';
import { hashText } from '../gds/fingerprint.js';
import type { Rect } from '../geometry/shapes.js';
import type { Placement } from '../geometry/transform.js';
import type { Cell, PartValue } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import type { DocumentMark, DocumentPad, DocumentPort, DocumentVia, DocumentWire, LayoutDocument } from './document.js';

/** A design with its die. Building it draws that die, with no search. */
export interface SavedDesign extends Design {
  layout: SavedLayout;
}

/** In nm from the die's lower left. A part's type, nets and nominal value are the design's. */
export interface SavedLayout {
  die: Rect;
  parts: SavedPart[];
  ports: SavedPort[];
  biasPads: SavedPad[];
  wires: SavedWire[];
  vias: SavedVia[];
  marks: SavedMark[];
  /** The process that the die was drawn on. Without it, the die is drawn by the rules of the one that it is built with. */
  process?: Pdk;
  /** Each coil's Q on that process, by a hash of its metal and the frequency. */
  coilQ?: Record<string, number>;
  /** For each part, the rectangle from which dummy fill keeps its distance. A trim within it moves no fill. */
  fillKeepsFrom?: Record<string, Rect>;
  /** Tells whether the die was edited since it was built. */
  stamp?: string;
}

export interface SavedPart {
  name: string;
  placement: Placement;
  /** The value that it is drawn for. */
  drawn?: PartValue;
  /** As in `Cell.dimensions`. Without them, the part is sized anew. */
  dimensions?: Record<string, number>;
  generated?: Cell;
  /** For each of the cell's terminals, the index of its net among the part's. Absent if they are in order. */
  netOrder?: number[];
  /** Tells which of dimensions, drawn value and nominal value were edited since the part was drawn. */
  stamp?: string;
  source?: SourceLocation;
}

/** Keys that the process, or a search, fills in when they are left out. */
type Given<Item, Optional extends keyof Item> = Omit<Item, Optional> &
  Partial<Pick<Item, Optional>> & { source?: SourceLocation };

export type SavedPort = Given<Omit<DocumentPort, 'net'>, never>;
export type SavedPad = Given<DocumentPad, never>;
export type SavedWire = Given<DocumentWire, 'role' | 'layer' | 'widthNm'>;
export type SavedVia = Given<DocumentVia, 'role' | 'bottom' | 'top' | 'widthNm' | 'heightNm'>;
export type SavedMark = Given<DocumentMark, 'layer' | 'strokeNm' | 'at' | 'quarterTurns'>;

/** As many as the GDSII's record of a value has. */
export const DRAWN_DIGITS = 7;
const STAMP_LENGTH = 4;

export function isSaved(design: Design): design is SavedDesign {
  // A script may keep a field of its own under this name.
  return Array.isArray((design as Partial<SavedDesign>).layout?.parts);
}

/** The die now holds the places and the wires that the design asked for, so the design no longer does. */
export function savedDesign(
  design: Design,
  document: LayoutDocument,
  records: Pick<SavedLayout, 'process' | 'coilQ' | 'fillKeepsFrom'>,
): SavedDesign {
  const parts = document.parts.map(({ name, placement, target, dimensions, generated, nets }, index): SavedPart => {
    const component = design.components[index];
    const netOrder = nets.map((net) => component.nets.indexOf(net));
    const part = { name, placement, drawn: target, dimensions, generated };
    const isInOrder = nets.every((net, terminal) => net === component.nets[terminal]);
    return { ...part, netOrder: isInOrder ? undefined : netOrder, stamp: partStamp(part, component) };
  });
  const { die, ports, biasPads, wires, vias, marks = [] } = document;
  const saved: SavedDesign = {
    ...design,
    components: design.components.map(({ at: _at, orientation: _orientation, ...component }) => component),
    ...withoutPadPlaces(design),
    wires: [],
    lettering: false,
    // A script may edit these, and cells share their dimensions with a cache.
    layout: { ...structuredClone({ die, parts, ports, biasPads, wires, vias, marks }), ...records },
  };
  return { ...saved, layout: { ...saved.layout, stamp: dieStamp(saved) } };
}

/** Short hashes of the dimensions, the drawn value, the design's other keys, and each figure of the nominal value. */
export function partStamp(
  { dimensions = {}, drawn, generated }: Omit<SavedPart, 'placement'>,
  component: Component,
): string {
  const figures = (value: PartValue | undefined): string[] =>
    value === undefined ? [] : valueNumbers(value).map((figure) => figure.toPrecision(DRAWN_DIGITS));
  const options = Object.entries(
    partEntries({ ...component, at: undefined, orientation: undefined, fixedNets: undefined }),
  ).filter(([key, entry]) => entry !== undefined && (generated || !isDimension(dimensions, key, entry)));
  const facts = [Object.entries(dimensions).sort(), figures(drawn), [component.type, options.sort()]];
  return [...facts, ...figures(nominalValue(component))]
    .map((fact) => hashText(JSON.stringify(fact)).slice(-STAMP_LENGTH))
    .join('-');
}

/** Whether an entry of a design states one of a cell's dimensions. */
export function isDimension(dimensions: Record<string, number>, key: string, entry: unknown): boolean {
  return `${key}Um` in dimensions || (key in dimensions && typeof entry === 'number');
}

/** Of all that decides the die's shapes and what they must connect. */
export function dieStamp({ components, ports, wires: asked, lettering, layout }: SavedDesign): string {
  const partOf = new Map(layout.parts.map((part) => [part.name, part]));
  const facts = [
    layout.die,
    components.map((component) => {
      const part = partOf.get(component.name);
      const { name, nets, at, orientation } = component;
      return [name, nets, at, orientation, part && [part.placement, part.netOrder, partStamp(part, component)]];
    }),
    ports.map(({ name, net }) => [name, net]),
    layout.ports.map(({ name, at, padNm, grounds }) => [name, at, padNm, grounds]),
    layout.biasPads.map(({ name, net, at, padNm }) => [name, net, at, padNm]),
    layout.wires.map(({ net, layer, widthNm, points, extensionsNm }) => [net, layer, widthNm, points, extensionsNm]),
    layout.vias.map(({ net, bottom, top, at, widthNm, heightNm }) => [net, bottom, top, at, widthNm, heightNm]),
    layout.marks.map(({ lines, layer, strokeNm, at, quarterTurns }) => [lines, layer, strokeNm, at, quarterTurns ?? 0]),
    asked.length,
    Boolean(lettering),
  ];
  const withSortedKeys = (_: string, value: unknown): unknown =>
    value?.constructor === Object ? Object.entries(value).sort() : value;
  return hashText(JSON.stringify(facts, withSortedKeys));
}
