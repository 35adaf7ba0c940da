// What a drag, a key or a slider does to a saved die. A build then reroutes what the edit left open, and checks it.
import { UnmetError } from '../../../base/errors.js';
import { GROUND_NET } from '../../../design/design.js';
import { patternOf } from '../../../design/pad-rows.js';
import { figureAt, mapFigures } from '../../../devices/device.js';
import type { SavedDesign, SavedLayout, SavedPart, SavedWire } from '../../../document/saved.js';
import { containsPoint, type Point, type Rect, rectAround, rectBetween, samePoint } from '../../../geometry/shapes.js';
import { mirrorOrientation, type Orientation, type Placement } from '../../../geometry/transform.js';
import type { BuiltDie } from '../page-data.js';
import { ACROSS, type Axis, type WirePiece, wirePieces, withPieceMoved } from './wire-pieces.js';

export type SavedDie = Pick<BuiltDie, 'layout' | 'pdk'> & { saved: SavedDesign };

/** A pad or a piece of wire. It is known by its place, since a build renumbers the wires. */
export type Grip = { net: string; at: Point } & ({ kind: 'pad' } | { kind: 'wire'; layer?: string; along: Axis });

export type PlacementEdit = { part: string } & (
  | { kind: 'place'; origin: Partial<Point> }
  | { kind: 'nudge'; by: Point }
  | { kind: 'turn' | 'mirror' }
);

/** The first of the figures takes the value, and the others keep their ratio to it. */
export interface ValueEdit {
  kind: 'value';
  figures: { part: string; index: number }[];
  value: number;
}

export type DieEdit =
  | PlacementEdit
  | ValueEdit
  /** Makes a part wider and taller, along the die's axes. */
  | { kind: 'stretch'; part: string; by: Point }
  | { kind: 'size'; part: string; dimensions: Record<string, number> }
  | { kind: 'push'; grip: Grip; by: Point };

export interface EditedDie {
  design: SavedDesign;
  /** Takes the die that was built from `design` to the one to keep. */
  finish: (built: SavedDesign) => SavedDesign;
}

/** Pads that move as one. */
export interface PadGroup {
  name: string;
  net: string;
  at: Point;
  rects: Rect[];
}

export function editedDie(die: SavedDie, edit: DieEdit): EditedDie {
  // A fault is told by names and places: the lines are those of a text that has since been rewritten.
  const saved = { ...die.saved, components: die.saved.components.map((it) => ({ ...it, source: undefined })) };
  const done = (design: SavedDesign): EditedDie => ({ design, finish: (built) => built });
  if (edit.kind === 'value') return done(withValue(saved, edit));
  if (edit.kind !== 'push') return done(withPart(saved, edit.part, (part) => editedPart(part, edit)));
  const { grip, by } = edit;
  if (grip.kind === 'pad') return done(withLayout(saved, withPadMoved(saved.layout, grip.at, by)));
  const piece = pieceOf(wirePieces(die), grip);
  if (!piece) throw new UnmetError(`that wire of ${grip.net} has been routed again: pick it once more`);
  const { wires, vias, moved } = withPieceMoved(die, piece, by[ACROSS[piece.along]]);
  // As a hand wire it stays where it is put, and others give way. Afterwards it may follow a part again.
  const withRole = (all: SavedWire[], role: SavedWire['role']): SavedWire[] =>
    all.map((wire) => (courseOf(wire) === courseOf(moved) ? { ...wire, role } : wire));
  return {
    design: withLayout(saved, { wires: withRole(wires, 'hand'), vias }),
    finish: (built) => withLayout(built, { wires: withRole(built.layout.wires, moved.role) }),
  };
}

/** One edit that does both, if the second only carries the first on. */
export function joinedEdits(first: DieEdit, second: DieEdit): DieEdit | undefined {
  if (first.kind === 'value' && second.kind === 'value')
    return JSON.stringify(first.figures) === JSON.stringify(second.figures) ? second : undefined;
  if (first.kind !== second.kind || !('by' in first && 'by' in second)) return undefined;
  const goesOn =
    first.kind === 'push'
      ? second.kind === 'push' && samePoint(sum(first.grip.at, first.by), second.grip.at)
      : 'part' in second && first.part === second.part;
  return goesOn ? { ...first, by: sum(first.by, second.by) } : undefined;
}

export function editedPlacement(placement: Placement, edit: PlacementEdit): Placement {
  const { origin, quarterTurns } = placement;
  if (edit.kind === 'place') return { ...placement, origin: { ...origin, ...edit.origin } };
  if (edit.kind === 'nudge') return { ...placement, origin: sum(origin, edit.by) };
  if (edit.kind === 'mirror') return { ...placement, ...mirrorOrientation(placement) };
  return { ...placement, quarterTurns: ((quarterTurns + 1) % 4) as Orientation['quarterTurns'] };
}

export function withValue(saved: SavedDesign, { figures, value }: ValueEdit): SavedDesign {
  const leading = saved.layout.parts.find(({ name }) => name === figures[0].part)?.drawn;
  if (leading === undefined) return saved;
  const scaled = (figure: number): number => value * (figure / figureAt(leading, figures[0].index));
  return figures.reduce(
    (design, { part: name, index }) =>
      withPart(design, name, ({ drawn }) => ({
        drawn: drawn && mapFigures(drawn, (figure, at) => (at === index ? scaled(figure) : figure)),
      })),
    saved,
  );
}

/** A probe's ground pads go with its signal pad. Those of a pad map stand alone. */
export function padGroups(saved: SavedDesign): PadGroup[] {
  const groups = saved.ports.flatMap((port) =>
    saved.layout.ports
      .filter(({ name }) => name === port.name)
      .flatMap(({ name, at, grounds, padNm }): PadGroup[] => {
        const group = (title: string, net: string, pads: Point[]): PadGroup => ({
          name: title,
          net,
          at: pads[0],
          rects: pads.map((centre) => rectAround(centre, padNm)),
        });
        const isRow = saved.pads.style !== 'bump' && ['GSG', 'GS', 'SG'].includes(patternOf(saved, port));
        if (isRow) return [group(name, port.net, [at, ...grounds])];
        return [group(name, port.net, [at]), ...grounds.map((ground) => group('ground', GROUND_NET, [ground]))];
      }),
  );
  return [
    ...groups.filter(({ at }, index) => groups.findIndex((other) => samePoint(other.at, at)) === index),
    ...saved.layout.biasPads.map(({ name, net, at, padNm }) => ({ name, net, at, rects: [rectAround(at, padNm)] })),
  ];
}

export function gripOf({ wire: { net, layer }, along, at }: WirePiece): Grip {
  return { kind: 'wire', net, layer, along, at };
}

export function pieceOf(pieces: WirePiece[], grip: Grip): WirePiece | undefined {
  return pieces.find(
    ({ wire, along, ends }) =>
      grip.kind === 'wire' &&
      wire.layer === grip.layer &&
      along === grip.along &&
      containsPoint(rectBetween(...ends), grip.at),
  );
}

export function sum(a: Point, b: Point): Point {
  return { x: a.x + b.x, y: a.y + b.y };
}

function editedPart(part: SavedPart, edit: Exclude<DieEdit, { kind: 'value' | 'push' }>): Partial<SavedPart> {
  const { name, placement, dimensions = {}, generated } = part;
  if (edit.kind !== 'size' && edit.kind !== 'stretch') return { placement: editedPlacement(placement, edit) };
  if (generated) throw new UnmetError(`${name} was drawn by a script, which alone can resize it`);
  if (edit.kind === 'size') return { dimensions: { ...dimensions, ...edit.dimensions } };
  const { x, y } = edit.by;
  const byNm = placement.quarterTurns % 2 === 0 ? { widthUm: x, heightUm: y } : { widthUm: y, heightUm: x };
  const stretched = Object.entries(byNm)
    .filter(([key]) => key in dimensions)
    .map(([key, lengthNm]) => [key, Math.round(1000 * dimensions[key] + lengthNm) / 1000]);
  return { dimensions: { ...dimensions, ...Object.fromEntries(stretched) } };
}

function withPadMoved({ ports, biasPads }: SavedLayout, from: Point, by: Point): Partial<SavedLayout> {
  const moved = (at: Point): Point => (samePoint(at, from) ? sum(at, by) : at);
  return {
    ports: ports.map((port) => ({ ...port, at: moved(port.at), grounds: port.grounds.map(moved) })),
    biasPads: biasPads.map((pad) => ({ ...pad, at: moved(pad.at) })),
  };
}

function withPart(saved: SavedDesign, name: string, changes: (part: SavedPart) => Partial<SavedPart>): SavedDesign {
  const parts = saved.layout.parts.map((part) => (part.name === name ? { ...part, ...changes(part) } : part));
  return withLayout(saved, { parts });
}

function withLayout(saved: SavedDesign, changes: Partial<SavedLayout>): SavedDesign {
  return { ...saved, layout: { ...saved.layout, ...changes } };
}

function courseOf({ net, layer, points }: SavedWire): string {
  return JSON.stringify([net, layer, points.map(({ x, y }) => [x, y])]);
}
