import type {
  DocumentPad,
  DocumentPart,
  DocumentPort,
  DocumentVia,
  DocumentWire,
  LayoutDocument,
} from '../document/document.js';
import type { DocumentItem } from './edit-error.js';

export interface Tracked {
  /** Where it stood in the document that was given. */
  item?: DocumentItem;
  /** Drawn, moved or stretched by this change, and so held to every rule. */
  isNew?: boolean;
}

export type DraftPart = DocumentPart & Tracked;
export type DraftPad = DocumentPad & Tracked;
export type DraftPort = DocumentPort & Tracked;
export type DraftWire = DocumentWire & Tracked;
export type DraftVia = DocumentVia & Tracked;

export interface Wiring {
  wires: DraftWire[];
  vias: DraftVia[];
}

/** A document while it is being changed. Its entries are replaced, never altered. */
export interface Draft extends LayoutDocument {
  parts: DraftPart[];
  ports: DraftPort[];
  biasPads: DraftPad[];
  wires: DraftWire[];
  vias: DraftVia[];
}

export function draftOf(document: LayoutDocument): Draft {
  const tracked = <Entry>(kind: DocumentItem['kind'], entries: Entry[]): (Entry & Tracked)[] =>
    entries.map((entry, index) => ({ ...entry, item: { kind, index } }));
  return {
    ...document,
    parts: tracked('part', document.parts),
    ports: tracked('port', document.ports),
    biasPads: tracked('biasPad', document.biasPads),
    wires: tracked('wire', document.wires),
    vias: tracked('via', document.vias),
  };
}

export function documentOf(draft: Draft): LayoutDocument {
  const plain = <Entry extends Tracked>(entries: Entry[]): Omit<Entry, keyof Tracked>[] =>
    entries.map(({ item: _item, isNew: _isNew, ...entry }) => entry);
  return {
    ...draft,
    parts: plain(draft.parts),
    ports: plain(draft.ports),
    biasPads: plain(draft.biasPads),
    wires: plain(draft.wires),
    vias: plain(draft.vias),
  };
}
