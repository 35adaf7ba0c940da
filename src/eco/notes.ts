import { formatLength, formatPlace } from '../base/format.js';
import { type Design, nominalValue } from '../design/design.js';
import { mergedArea } from '../geometry/booleans.js';
import { groupBy } from '../geometry/groups.js';
import { boundsOfRects, manhattan, type Point, type Rect, rectCentre, samePoint } from '../geometry/shapes.js';
import { BACK_METAL } from '../pdk/pdk.js';
import type { Wiring } from './draft.js';
import type { NetImages } from './join-nets.js';
import { areJoined, lengthOf, type Metal, metalOf } from './metal.js';
import type { Site } from './site.js';

/** A sentence for each net whose routed wiring differs, by net. */
export function wiringNotes(site: Site, before: Wiring, after: Wiring): Map<string, string> {
  const [then, now] = [before, after].map((wiring) =>
    groupBy(
      metalOf(site.pdk, wiring).filter(({ role }) => role === 'routed'),
      ({ net }) => net,
    ),
  );
  const notes = new Map<string, string>();
  for (const net of new Set([...then.keys(), ...now.keys()])) {
    const [old, current] = [then.get(net) ?? [], now.get(net) ?? []];
    const only = (some: Metal[], others: Metal[]): Metal[] =>
      some.filter(({ owner }) => !others.some((other) => other.owner === owner));
    const [gone, fresh] = [only(old, current), only(current, old)];
    if (gone.length + fresh.length === 0) continue;
    const namesAt = (pieces: Metal[]): string =>
      [
        ...new Set(
          [...site.pins, ...site.pads]
            .filter((end) => pieces.some((piece) => areJoined(piece, end)))
            .map(({ owner }) => owner.name),
        ),
      ].join(', ');
    const near = (pieces: Metal[]): string =>
      `near ${formatPlace(rounded(rectCentre(boundsOfRects(pieces.map(({ core }) => core)))))}`;
    const routed = fresh.filter(({ owner }) => !owner.item);
    const lostNm = totalNm(gone) - totalNm(fresh) + totalNm(routed);
    if (routed.length > 0) {
      const where = namesAt(routed) ? `at ${namesAt(routed)}` : near(routed);
      const instead = lostNm > 0 ? ` in place of ${formatLength(lostNm)}` : '';
      notes.set(net, `Routed net ${net} ${where}: ${formatLength(totalNm(routed))} of new wire${instead}.`);
    } else if (
      namesAt(fresh) &&
      Math.abs(lostNm) <= site.rules.pitchNm * fresh.length &&
      fresh.length === gone.length
    ) {
      notes.set(net, `Fitted the leads of net ${net} to ${namesAt(fresh)}.`);
    } else {
      const what = lostNm > 0 ? `${formatLength(lostNm)} of wire` : 'a via';
      notes.set(net, `Removed ${what} from net ${net} ${near(gone)}, which was in the way or is no longer needed.`);
    }
  }
  return notes;
}

export function backViaNotes(before: Wiring, after: Wiring): string[] {
  const only = (some: Wiring, others: Wiring): string[] =>
    some.vias
      .filter(
        ({ bottom, at }) =>
          bottom === BACK_METAL && !others.vias.some((via) => via.bottom === bottom && samePoint(via.at, at)),
      )
      .map(({ at }) => formatPlace(at));
  return [
    ...only(after, before).map((place) => `Added a via to the back metal at ${place}.`),
    ...only(before, after).map((place) => `Removed the via to the back metal at ${place}.`),
  ];
}

function totalNm(pieces: Metal[]): number {
  return pieces.reduce((sum, piece) => sum + lengthOf(piece), 0);
}

function rounded({ x, y }: Point): Point {
  return { x: 1000 * Math.round(x / 1000), y: 1000 * Math.round(y / 1000) };
}

/** The pairs of the design that no longer mirror each other, and of the nets that `changed`, those whose wires do not. */
export function symmetryNotes(
  site: Site,
  design: Design,
  wiring: Wiring,
  images: NetImages,
  changed: string[],
): string[] {
  const toleranceNm = 2 * site.pdk.gridNm;
  const flip = ({ x0, y0, x1, y1 }: Rect): Rect => ({ x0, x1, y0: site.die.y1 - y1, y1: site.die.y1 - y0 });
  const isImage = (a: Rect, b: Rect): boolean =>
    manhattan(rectCentre(flip(a)), rectCentre(b)) <= toleranceNm && a.x0 === b.x0 && a.y1 - a.y0 === b.y1 - b.y0;
  const componentOf = (name: string): object | undefined => {
    const component = design.components.find((other) => other.name === name);
    return component && [nominalValue(component), component.dimensions];
  };
  const shapesOf = (name: string, isExact: boolean): Rect[] => {
    const footprint = site.footprints.find(({ part }) => part.name === name);
    if (!footprint) return site.pads.filter(({ owner }) => owner.name === name).map(({ rect }) => rect);
    const { x, y } = footprint.part.placement.origin;
    return isExact ? footprint.shapes.map(({ rect }) => rect) : [{ x0: x, y0: y, x1: x, y1: y }];
  };
  const notes = design.symmetry.flatMap(([first, second]) => {
    // Partners of unequal value were never more than placed alike.
    const isExact = JSON.stringify(componentOf(first)) === JSON.stringify(componentOf(second));
    const [a, b] = [first, second].map((name) => shapesOf(name, isExact));
    const mirrors = a.length === b.length && a.every((rect) => b.some((other) => isImage(rect, other)));
    return mirrors ? [] : [`${first} and ${second} are no longer mirror images of each other.`];
  });
  const metal = metalOf(site.pdk, wiring);
  const rectsOf = (net: string): Rect[] => metal.filter((piece) => piece.net === net).map(({ rect }) => rect);
  const pairs = changed.map((net) => [net, images.get(net) ?? net].sort()).filter(([a, b]) => a !== b);
  for (const [first, second] of new Map(pairs as [string, string][])) {
    const [a, b] = [rectsOf(first).map(flip), rectsOf(second)];
    if (2 * mergedArea([...a, ...b]) > 1.01 * (mergedArea(a) + mergedArea(b)))
      notes.push(`The wires of nets ${first} and ${second} are not mirror images of each other.`);
  }
  return notes;
}
