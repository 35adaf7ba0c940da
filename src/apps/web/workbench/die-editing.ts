import { formatLength } from '../../../base/format.js';
import {
  boundsOfRects,
  containsPoint,
  grow,
  manhattan,
  type Point,
  type Rect,
  rectCentre,
  rectCorners,
  rectWidth,
  samePoint,
  snap,
} from '../../../geometry/shapes.js';
import type { PlacedPart } from '../../../layout/layout.js';
import { printable } from '../../../report/printable.js';
import { partBounds } from '../../../report/scene.js';
import type { Selection } from '../die/die-index.js';
import { FRAME_MARGIN_NM } from '../die/die-picture.js';
import type { CardControls, DieView, Editing } from '../die/die-view.js';
import { button, element } from '../dom.js';
import { ARROWS, type Shortcut } from '../keys.js';
import type { Drag } from '../stage/gestures.js';
import { type DieEdit, type Grip, gripOf, padGroups, pieceOf, type SavedDie, sum } from './die-edits.js';
import { ACROSS, type Axis, wirePieces } from './wire-pieces.js';

export interface EditTarget {
  /** Absent for a design's draft, in which only parts can be moved, and that pins them. */
  savedDie: () => SavedDie | undefined;
  edit: (edit: DieEdit) => void;
  isPinned: (part: string) => boolean;
  setPinned: (part: string, pinned: boolean) => void;
}

/** A pad or a piece of wire, as it is shown. */
interface Grippable {
  grip: Grip;
  title: string;
  rects: Rect[];
}

const DRAG_STEP_NM = 1000;
const NUDGE_NM = 10_000;
const STRETCH_NM = 2000;
const ALIGN_PX = 2.5;
const REACH_PX = 3;
const HANDLE_REACH_PX = 7;
const AXES = ['x', 'y'] as const;

/** Turns drags, keys and the card's controls into edits of parts, wires and pads. */
export class DieEditing implements Editing {
  /** Where it will be once the edits under way are drawn. */
  private grip?: Grip;

  constructor(
    private readonly view: DieView,
    private readonly target: EditTarget,
  ) {}

  /** An edit was refused or taken back, so what it would have moved is still where it was. */
  forget(edit: DieEdit): void {
    if (edit.kind === 'push') this.grip = edit.grip;
    this.view.select(this.view.selection);
  }

  pointAt(px: Point): void {
    this.grip = this.grippableAt(px)?.grip;
  }

  startDrag(picked: Selection | undefined, fromPx: Point): Drag | undefined {
    const stretch = this.startStretch(fromPx);
    if (stretch) return stretch;
    const part = this.partOf(picked);
    if (part) return this.startMove(part, fromPx);
    const grippable = this.grippableAt(fromPx);
    return grippable && this.startPush(grippable, fromPx);
  }

  /** Also marks what can be dragged. */
  controls(selection: Selection | undefined): CardControls {
    const part = this.partOf(selection);
    if (selection?.kind !== 'net' || selection.name !== this.grip?.net) this.grip = undefined;
    const gripped = this.gripped();
    this.view.picture.markGrips(gripped?.rects ?? [], part ? this.handlesOf(part) : []);
    if (part) return this.partControls(part);
    if (!gripped) return {};
    const { grip, title } = gripped;
    const boxes = freeAxes(grip).map((axis) =>
      numberBox(axis, grip.at[axis] / 1000, 'µm', (um) =>
        this.push({ x: 0, y: 0, [axis]: Math.round(1000 * um) - (this.grip ?? grip).at[axis] }),
      ),
    );
    return { below: [element('p', {}, printable(title)), element('p', { class: 'boxes' }, ...boxes.flat())] };
  }

  shortcuts(): Shortcut[] {
    const onPart =
      (act: (part: string, key: string) => void): Shortcut['run'] =>
      (key) => {
        if (this.view.selection?.kind === 'part') act(this.view.selection.name, key);
      };
    const { edit, setPinned } = this.target;
    const nudge = (key: string): void => {
      const by = { x: ARROWS[key].x * NUDGE_NM, y: ARROWS[key].y * NUDGE_NM };
      if (this.grip) this.push(by);
      else onPart((part) => edit({ kind: 'nudge', part, by }))(key);
    };
    const stretch = onPart((part, key) => {
      const byNm = key === '>' ? STRETCH_NM : -STRETCH_NM;
      edit({ kind: 'stretch', part, by: { x: byNm, y: byNm } });
    });
    return [
      {
        keys: Object.keys(ARROWS),
        shift: true,
        help: ['Shift + arrows', 'Move the selected part, wire or pad by 10 µm'],
        run: nudge,
      },
      { keys: ['o'], help: ['O', 'Rotate the selected part'], run: onPart((part) => edit({ kind: 'turn', part })) },
      { keys: ['m'], help: ['M', 'Mirror the selected part'], run: onPart((part) => edit({ kind: 'mirror', part })) },
      { keys: ['<', '>'], help: ['< >', 'Shrink or grow the selected part of a kept die by 2 µm'], run: stretch },
      { keys: ['w'], help: ['W', 'Next wire of a kept die'], run: () => this.gripNext('wire') },
      { keys: ['d'], help: ['D', 'Next pad of a kept die'], run: () => this.gripNext('pad') },
      {
        keys: ['u'],
        help: ['U', 'Unpin the selected part of a design'],
        run: onPart((part) => setPinned(part, false)),
      },
    ];
  }

  private partControls({ name: part, placement, cell }: PlacedPart): CardControls {
    const { edit, isPinned, setPinned, savedDie } = this.target;
    const pinned = isPinned(part);
    const buttons = element(
      'p',
      { class: 'group' },
      !savedDie() && button(pinned ? 'Unpin' : 'Pin', () => setPinned(part, !pinned)),
      button('Rotate', () => edit({ kind: 'turn', part }), { title: 'A quarter turn counter-clockwise (O)' }),
      button('Mirror', () => edit({ kind: 'mirror', part }), { title: 'About the east-west axis (M)' }),
    );
    if (!savedDie()) return { below: [buttons] };
    const places = AXES.map((axis) =>
      numberBox(axis, placement.origin[axis] / 1000, 'µm', (um) =>
        edit({ kind: 'place', part, origin: { [axis]: Math.round(1000 * um) } }),
      ),
    );
    const { kindNumber: _, ...dimensions } = cell.dimensions;
    const sizes = Object.entries(dimensions).map(([key, figure]) =>
      numberBox(
        key.replace(/Um$/, '').replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`),
        figure,
        key.endsWith('Um') ? 'µm' : '',
        (typed) => edit({ kind: 'size', part, dimensions: { [key]: typed } }),
      ),
    );
    return { shape: element('div', { class: 'boxes' }, ...places.flat(), ...sizes.flat()), below: [buttons] };
  }

  private startMove({ name: part, placement: { origin } }: PlacedPart, fromPx: Point): Drag {
    const { picture } = this.view;
    this.view.select({ kind: 'part', name: part });
    picture.showGhost(part);
    const byAt = (px: Point): Point => this.snappedOffset(origin, fromPx, px);
    return this.drag(byAt, origin, {
      show: (by) => picture.moveGhost(by),
      drop: (by) => this.target.edit({ kind: 'place', part, origin: sum(origin, by) }),
    });
  }

  private startPush({ grip, rects }: Grippable, fromPx: Point): Drag {
    const { picture } = this.view;
    this.select(grip);
    picture.showOutline(rects);
    const byAt = (px: Point): Point => {
      const by = this.snappedOffset(grip.at, fromPx, px);
      const [minor, major] = Math.abs(by.x) < Math.abs(by.y) ? AXES : AXES.toReversed();
      // A probe's row must keep to its line, which no hand does exactly.
      const keepsLine = grip.kind === 'pad' && rects.length > 1 && Math.abs(by[minor]) < rectWidth(rects[0]) / 2;
      return only(keepsLine ? [major] : freeAxes(grip), by);
    };
    return this.drag(byAt, grip.at, { show: (by) => picture.moveGhost(by), drop: (by) => this.push(by, grip) });
  }

  /** The part keeps its centre, so it grows by twice the way that the corner goes. */
  private startStretch(fromPx: Point): Drag | undefined {
    const { picture, stage } = this.view;
    const part = this.partOf(this.view.selection);
    const isNear = (corner: Point): boolean => manhattan(stage.camera.toPx(corner), fromPx) <= HANDLE_REACH_PX;
    const corner = part && this.handlesOf(part).find(isNear);
    if (!part || !corner) return undefined;
    const [bounds, grabbed] = [partBounds(part), stage.camera.toNm(fromPx)];
    const byAt = (px: Point): Point => {
      const outward = (axis: Axis): number =>
        2 * Math.sign(corner[axis] - rectCentre(bounds)[axis]) * (stage.camera.toNm(px)[axis] - grabbed[axis]);
      return only(stretchAxes(part), { x: snap(outward('x'), DRAG_STEP_NM), y: snap(outward('y'), DRAG_STEP_NM) });
    };
    const { x0, y0, x1, y1 } = bounds;
    return this.drag(byAt, undefined, {
      show: ({ x, y }) => picture.showOutline([{ x0: x0 - x / 2, y0: y0 - y / 2, x1: x1 + x / 2, y1: y1 + y / 2 }]),
      drop: (by) => this.target.edit({ kind: 'stretch', part: part.name, by }),
    });
  }

  private drag(
    byAt: (px: Point) => Point,
    from: Point | undefined,
    { show, drop }: Record<'show' | 'drop', (by: Point) => void>,
  ): Drag {
    const { picture, stage } = this.view;
    const told = ({ x, y }: Point): string => `${x / 1e3}, ${y / 1e3} µm`;
    const cancel = (): void => {
      picture.hideGhost();
      stage.hint.textContent = '';
    };
    return {
      move: (px) => {
        const by = byAt(px);
        show(by);
        stage.hint.textContent = `by ${told(by)}${from ? ` to ${told(sum(from, by))}` : ''}`;
      },
      end: (px) => (samePoint(byAt(px), { x: 0, y: 0 }) ? cancel() : drop(byAt(px))),
      cancel,
    };
  }

  /** Takes a point to whole µm, or into line with its own place, a part, a pad or the die's axes. */
  private snappedOffset(start: Point, fromPx: Point, px: Point): Point {
    const { camera } = this.view.stage;
    const { parts = [], ports = [] } = this.view.picture.layout ?? {};
    const guides = [
      start,
      rectCentre(this.view.picture.bounds()),
      ...parts.map(({ placement }) => placement.origin),
      ...ports.map(({ signal }) => signal.at),
    ];
    const along = (axis: Axis): number => {
      const free = start[axis] + camera.toNm(px)[axis] - camera.toNm(fromPx)[axis];
      const awayPx = (guide: number): number => Math.abs(guide - free) * camera.pxPerNm;
      const [nearest] = guides.map((point) => point[axis]).sort((a, b) => awayPx(a) - awayPx(b));
      return (awayPx(nearest) < ALIGN_PX ? nearest : Math.max(snap(free, DRAG_STEP_NM), 0)) - start[axis];
    };
    return { x: along('x'), y: along('y') };
  }

  private push(wanted: Point, grip = this.grip): void {
    const by = grip && only(freeAxes(grip), wanted);
    if (!grip || !by || (by.x === 0 && by.y === 0)) return;
    this.grip = { ...grip, at: sum(grip.at, by) };
    this.target.edit({ kind: 'push', grip, by });
  }

  private select(grip: Grip): void {
    this.grip = grip;
    this.view.select({ kind: 'net', name: grip.net });
  }

  /** It starts at the selected net. */
  private gripNext(kind: Grip['kind']): void {
    const all = this.grippables().filter(({ grip }) => grip.kind === kind);
    const current = JSON.stringify(this.gripped()?.grip.at);
    const index = all.findIndex(({ grip }) => JSON.stringify(grip.at) === current);
    const next = index < 0 ? all.find(({ grip }) => grip.net === this.view.selection?.name) : all[index + 1];
    const { grip, rects } = next ?? all[0] ?? {};
    if (!grip) return;
    this.view.stage.reveal(boundsOfRects(rects));
    this.select(grip);
  }

  /** Of the net that a click there would select. */
  private grippableAt(px: Point): Grippable | undefined {
    const { camera } = this.view.stage;
    const isShown = ({ grip }: Grippable): boolean =>
      grip.kind === 'pad' || !this.view.picture.hidden.has(grip.layer ?? '');
    const within = (reachNm: number): Grippable[] =>
      this.grippables().filter(
        (it) => isShown(it) && it.rects.some((rect) => containsPoint(grow(rect, reachNm), camera.toNm(px))),
      );
    const picked = this.view.picture.pick(camera.toNm(px), REACH_PX / camera.pxPerNm);
    const near = [...within(0), ...within(REACH_PX / camera.pxPerNm)];
    return near.find(({ grip }) => picked?.kind === 'net' && (grip.kind === 'pad' || grip.net === picked.name));
  }

  private gripped(): Grippable | undefined {
    const [grip, die] = [this.grip, this.target.savedDie()];
    if (!grip || !die) return undefined;
    const at = grip.kind === 'pad' ? grip.at : pieceOf(wirePieces(die), grip)?.at;
    return (
      at &&
      this.grippables().find(
        (it) => it.grip.kind === grip.kind && it.grip.net === grip.net && samePoint(it.grip.at, at),
      )
    );
  }

  private grippables(): Grippable[] {
    const die = this.target.savedDie();
    if (!die) return [];
    return [
      ...padGroups(die.saved).map(
        ({ name, net, at, rects }): Grippable => ({ grip: { kind: 'pad', net, at }, title: `Pad of ${name}`, rects }),
      ),
      ...wirePieces(die).map((piece) => ({
        grip: gripOf(piece),
        title: `Wire on ${piece.wire.layer}, ${formatLength(piece.wire.widthNm ?? 0)} wide`,
        rects: [piece.rect],
      })),
    ];
  }

  private handlesOf(part: PlacedPart): Point[] {
    const isSizable = this.target.savedDie() && stretchAxes(part).length > 0;
    return isSizable ? rectCorners(grow(partBounds(part), FRAME_MARGIN_NM)) : [];
  }

  private partOf(selection: Selection | undefined): PlacedPart | undefined {
    return this.view.picture.layout?.parts.find(({ name }) => selection?.kind === 'part' && name === selection.name);
  }
}

function freeAxes(grip: Grip): readonly Axis[] {
  return grip.kind === 'wire' ? [ACROSS[grip.along]] : AXES;
}

/** Those of the die along which a part has a dimension. */
function stretchAxes({ cell, placement }: PlacedPart): Axis[] {
  const keys = placement.quarterTurns % 2 === 0 ? ['widthUm', 'heightUm'] : ['heightUm', 'widthUm'];
  return AXES.filter((_, index) => keys[index] in cell.dimensions);
}

function only(axes: readonly Axis[], { x, y }: Point): Point {
  return { x: axes.includes('x') ? x : 0, y: axes.includes('y') ? y : 0 };
}

/** Enter takes the number, and the arrows step a length by 1 µm. */
function numberBox(label: string, value: number, unit: string, onEnter: (value: number) => void): HTMLElement[] {
  const input = element('input', {
    type: 'text',
    inputmode: 'decimal',
    value,
    'aria-label': label,
    autocomplete: 'off',
  });
  input.addEventListener('change', () => {
    const typed = Number(input.value.replace(/\s*[uµμ]m\s*$/, '').trim() || Number.NaN);
    input.setCustomValidity(Number.isFinite(typed) ? '' : `Type a number${unit && ` of ${unit}`}, such as ${value}`);
    if (input.reportValidity() && typed !== value) onEnter(typed);
  });
  input.addEventListener('keydown', (event) => {
    const next = Number(input.value) + ({ ArrowUp: 1, ArrowDown: -1 }[event.key] ?? Number.NaN);
    if (!unit || Number.isNaN(next)) return;
    event.preventDefault();
    input.value = `${Number(next.toFixed(3))}`;
    onEnter(Number(input.value));
  });
  return [element('span', {}, label), element('span', {}, input, unit)];
}
