// What joins a resistor's body to the wiring: heads, contacts and via stacks, and the layers drawn over them.

import { boundsOfRects, type Point, type Rect, rectBetween, snapDown, snapUp } from '../geometry/shapes.js';
import type { Plate, Tap, ViaStack } from '../layout/conductors.js';
import type { LayerRect, Terminal } from '../layout/layout.js';
import {
  type FilmLayer,
  layerOfKind,
  metalNamed,
  metalsBetween,
  type Pdk,
  type ResistorKind,
  type ViaLayer,
  viaEnclosureNm,
} from '../pdk/pdk.js';
import { wideSpaceNm } from '../pdk/rules.js';
import { landingForCutsNm, viaStack } from './via-stack.js';
import { wiringRules } from './wiring-rules.js';

/** Along each side of a via stack, on its coarsest layer. */
const STACK_CUTS = 3;

export interface ResistorEnd {
  /** Where the body's current enters the plate. */
  tap: Tap;
  plate: Plate;
  vias: ViaStack[];
  /** The film under the head, and a head and contacts whose resistance is part of the kind's own. */
  shapes: LayerRect[];
  head: Rect;
  terminal: Omit<Terminal, 'name'>;
}

export function bodyOf(pdk: Pdk, { body }: ResistorKind): FilmLayer {
  return layerOfKind(pdk, 'film', body);
}

/** The metal that takes the current from the heads, or that they are made of. */
function leadMetal(pdk: Pdk, kind: ResistorKind): string {
  return kind.contact ? layerOfKind(pdk, 'via', kind.contact.via).above : bodyOf(pdk, kind).contactMetal;
}

function terminalMetal(pdk: Pdk, kind: ResistorKind): string {
  const { topLayer, lowLayer } = wiringRules(pdk);
  return leadMetal(pdk, kind) === lowLayer ? lowLayer : topLayer;
}

/** Heads of a wiring metal are the terminals themselves, and may lie side by side. */
export function hasPlainEnds(pdk: Pdk, kind: ResistorKind): boolean {
  return !kind.contact && terminalMetal(pdk, kind) === leadMetal(pdk, kind);
}

function leastSideNm(pdk: Pdk, metal: string): number {
  const { minWidthNm, minAreaNm2 = 0 } = metalNamed(pdk, metal);
  return snapUp(Math.max(minWidthNm, Math.sqrt(minAreaNm2)), 2 * pdk.gridNm);
}

/** Between film and film, film and head, or head and head. */
export function clearanceNm(pdk: Pdk, kind: ResistorKind): number {
  const film = bodyOf(pdk, kind);
  const metals = [film.contactMetal, leadMetal(pdk, kind)].map((name) => metalNamed(pdk, name));
  return snapUp(
    Math.max(film.minSpaceNm, ...metals.flatMap(({ name, minSpaceNm }) => [minSpaceNm, wideSpaceNm(pdk, name)])),
    2 * pdk.gridNm,
  );
}

/** A head that carries contacts is as wide as the body, and must hold one. */
export function narrowestTraceNm(pdk: Pdk, kind: ResistorKind): number {
  if (!kind.contact) return kind.minWidthNm;
  const via = layerOfKind(pdk, 'via', kind.contact.via);
  const cutNm = kind.contact.shape === 'bar' ? (via.minBarLengthNm ?? via.sizeNm) : via.sizeNm;
  return Math.max(kind.minWidthNm, leastSideNm(pdk, via.below), cutNm + 2 * viaEnclosureNm(via, via.below));
}

/** For a plain head: how far it reaches past the film, and its whole length. */
export function plainHeadNm(pdk: Pdk, kind: ResistorKind): { marginNm: number; lengthNm: number } {
  const film = bodyOf(pdk, kind);
  const marginNm = leastSideNm(pdk, film.contactMetal);
  return { marginNm, lengthNm: snapUp(film.contactOverlapNm + marginNm, 2 * pdk.gridNm) };
}

function stripFrom(end: Point, outX: number, [fromNm, toNm]: [number, number], widthNm: number): Rect {
  return rectBetween(
    { x: end.x + outX * fromNm, y: end.y - widthNm / 2 },
    { x: end.x + outX * toNm, y: end.y + widthNm / 2 },
  );
}

function filmUnder(pdk: Pdk, kind: ResistorKind, end: Point, outX: number, traceNm: number): LayerRect[] {
  const { name, contactOverlapNm } = bodyOf(pdk, kind);
  return contactOverlapNm > 0 ? [{ layer: name, rect: stripFrom(end, outX, [0, contactOverlapNm], traceNm) }] : [];
}

/** A head beside the other one, in the west. Its terminal faces away from the x axis. */
export function sideBySideEnd(pdk: Pdk, kind: ResistorKind, end: Point, traceNm: number): ResistorEnd {
  const layer = bodyOf(pdk, kind).contactMetal;
  const { marginNm, lengthNm } = plainHeadNm(pdk, kind);
  const outY = Math.sign(end.y);
  const innerMarginNm = Math.min(
    marginNm,
    snapDown((2 * Math.abs(end.y) - traceNm - clearanceNm(pdk, kind)) / 2, pdk.gridNm),
  );
  const farY = end.y + outY * (traceNm / 2 + marginNm);
  const nearY = end.y - outY * (traceNm / 2 + innerMarginNm);
  const head = rectBetween({ x: end.x, y: nearY }, { x: end.x - lengthNm, y: farY });
  return {
    tap: { layer, at: end },
    plate: { layer, rect: head },
    vias: [],
    shapes: filmUnder(pdk, kind, end, -1, traceNm),
    head,
    terminal: { layer, at: { x: 0, y: farY - (outY * marginNm) / 2 }, sides: [outY > 0 ? 'north' : 'south'] },
  };
}

/** The west or the east end of a body that is centred on the origin. Its terminal lies on the x axis. */
export function inLineEnd(pdk: Pdk, kind: ResistorKind, end: Point, traceNm: number): ResistorEnd {
  const outX = Math.sign(end.x);
  const layer = leadMetal(pdk, kind);
  const { tapAt, head, lead, shapes } = (kind.contact ? contactedHead : plainHead)(pdk, kind, end, traceNm);
  const [innerNm, outerNm] = [Math.abs(lead.x0), Math.abs(lead.x1)].sort((a, b) => a - b);
  const marginNm = leastSideNm(pdk, layer);
  const onAxis = stripFrom({ x: 0, y: 0 }, outX, [innerNm, outerNm], lead.y1 - lead.y0);
  const top = terminalMetal(pdk, kind);
  // A stack stands clear of the film and of the contacts, which its own cuts might otherwise crowd.
  const vias = top === layer ? [] : [stackBeyond(pdk, layer, top, outX * (outerNm - marginNm), traceNm)];
  const rect = boundsOfRects([lead, onAxis, ...vias.map(({ landing }) => landing)]);
  return {
    tap: { layer, at: tapAt },
    plate: { layer, rect },
    vias,
    shapes: [...filmUnder(pdk, kind, end, outX, traceNm), ...shapes],
    head: head ?? rect,
    terminal: {
      layer: top,
      at: vias[0]?.at ?? { x: outX * (outerNm - marginNm / 2), y: 0 },
      sides: [outX > 0 ? 'east' : 'west'],
    },
  };
}

interface Head {
  tapAt: Point;
  /** Absent when the lead is the head. */
  head?: Rect;
  /** It ends in a margin of its metal's least width, which has nothing under it. */
  lead: Rect;
  shapes: LayerRect[];
}

function plainHead(pdk: Pdk, kind: ResistorKind, end: Point, traceNm: number): Head {
  const { marginNm, lengthNm } = plainHeadNm(pdk, kind);
  return { tapAt: end, lead: stripFrom(end, Math.sign(end.x), [0, lengthNm], traceNm + 2 * marginNm), shapes: [] };
}

function contactedHead(pdk: Pdk, kind: ResistorKind, end: Point, traceNm: number): Head {
  const { via: name, gapNm, shape } = kind.contact as NonNullable<ResistorKind['contact']>;
  const via = layerOfKind(pdk, 'via', name);
  const [belowNm, aboveNm] = [via.below, via.above].map((metal) => viaEnclosureNm(via, metal));
  const outX = Math.sign(end.x);
  const fromNm = Math.max(gapNm, belowNm, aboveNm);
  const toNm = fromNm + via.sizeNm;
  const row = stripFrom(end, outX, [fromNm, toNm], traceNm - 2 * belowNm);
  const cuts =
    shape === 'bar' || via.isOpening
      ? [row]
      : rowOffsetsNm(pdk, via, row.y1 - row.y0).map((dy) => ({
          ...row,
          y0: row.y0 + dy,
          y1: row.y0 + dy + via.sizeNm,
        }));
  const headNm = Math.max(toNm + belowNm, leastSideNm(pdk, via.below), bodyOf(pdk, kind).contactOverlapNm);
  const head = stripFrom(end, outX, [0, headNm], traceNm);
  const marginNm = leastSideNm(pdk, via.above);
  const leadWidthNm = Math.max(traceNm + 2 * Math.max(0, aboveNm - belowNm), marginNm);
  return {
    tapAt: { x: end.x + outX * fromNm, y: end.y },
    head,
    lead: stripFrom(end, outX, [fromNm - aboveNm, toNm + aboveNm + marginNm], leadWidthNm),
    shapes: [{ layer: via.below, rect: head }, ...cuts.map((rect) => ({ layer: name, rect }))],
  };
}

/** Of as many square cuts as fit in a span, centred in it. */
function rowOffsetsNm({ gridNm }: Pdk, { sizeNm, minSpaceNm }: ViaLayer, spanNm: number): number[] {
  const pitchNm = sizeNm + minSpaceNm;
  const count = Math.floor((spanNm + minSpaceNm) / pitchNm);
  const firstNm = snapDown((spanNm + minSpaceNm - count * pitchNm) / 2, gridNm);
  return Array.from({ length: count }, (_, index) => firstNm + index * pitchNm);
}

/** On the x axis, outward of `fromX`, and a space from the stack at the other end. */
function stackBeyond(pdk: Pdk, bottom: string, top: string, fromX: number, traceNm: number): ViaStack {
  const { wireNm, spaceNm } = wiringRules(pdk);
  const landingNm = (cuts: number): number => landingForCutsNm(pdk, bottom, top, cuts);
  const sideNm = Math.max(landingNm(1), Math.min(landingNm(STACK_CUTS), wireNm));
  const apartNm = Math.max(spaceNm, ...metalsBetween(pdk, bottom, top).map((it) => metalNamed(pdk, it).minSpaceNm));
  const x = Math.sign(fromX) * (Math.max(Math.abs(fromX), snapUp(apartNm / 2, pdk.gridNm)) + sideNm / 2);
  return viaStack(pdk, bottom, top, { x, y: 0 }, sideNm, Math.max(sideNm, Math.min(traceNm, wireNm)));
}

export function companionShapes({ companions }: ResistorKind, body: Rect, heads: Rect[]): LayerRect[] {
  return companions.map(({ layer, over, pastEndsNm, pastSidesNm }) => {
    const { x0, y0, x1, y1 } = over === 'body' ? body : boundsOfRects([body, ...heads]);
    return { layer, rect: { x0: x0 - pastEndsNm, y0: y0 - pastSidesNm, x1: x1 + pastEndsNm, y1: y1 + pastSidesNm } };
  });
}
