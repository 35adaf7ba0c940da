import { type Point, rectCentre, snap } from '../../../geometry/shapes.js';
import { mirrorOrientation, type Orientation, type Placement } from '../../../geometry/transform.js';
import type { DieView, PartEditing } from '../die/die-view.js';
import { button, type Child, element } from '../dom.js';
import { ARROWS, type Shortcut } from '../keys.js';
import type { Drag } from '../stage/gestures.js';

export interface Pins {
  /** A pin that has been written but not yet drawn. */
  pinOf: (part: string) => Placement | undefined;
  isPinned: (part: string) => boolean;
  /** With no placement, frees the part. */
  pin: (part: string, placement?: Placement) => void;
}

const DRAG_STEP_NM = 1000;
const NUDGE_NM = 10_000;
const ALIGN_PX = 2.5;

/** Moves, turns and mirrors parts, by pointer and by keys. Each of these pins the part. */
export class Pinning implements PartEditing {
  constructor(
    private readonly view: DieView,
    private readonly pins: Pins,
  ) {}

  startDrag(part: string, fromPx: Point): Drag | undefined {
    const { picture, stage } = this.view;
    const { layout } = picture;
    const placement = this.drawnPlacement(part);
    if (!placement || !layout) return undefined;
    const grabbed = stage.camera.toNm(fromPx);
    const guides = [rectCentre(layout.die), ...layout.parts.map((other) => other.placement.origin)];
    const placeAt = (px: Point): Point => {
      const pointer = stage.camera.toNm(px);
      const along = (axis: 'x' | 'y'): number => {
        const free = placement.origin[axis] + pointer[axis] - grabbed[axis];
        const awayPx = (guide: number): number => Math.abs(guide - free) * stage.camera.pxPerNm;
        const [nearest] = guides.map((point) => point[axis]).sort((a, b) => awayPx(a) - awayPx(b));
        return awayPx(nearest) < ALIGN_PX ? nearest : Math.max(snap(free, DRAG_STEP_NM), 0);
      };
      return { x: along('x'), y: along('y') };
    };
    this.view.select({ kind: 'part', name: part });
    picture.showGhost(part);
    return {
      move: (px) => {
        const { x, y } = placeAt(px);
        picture.moveGhost({ x: x - placement.origin.x, y: y - placement.origin.y });
        stage.hint.textContent = `pin at ${x / 1e3}, ${y / 1e3} µm`;
      },
      end: (px) => this.pins.pin(part, { ...placement, origin: placeAt(px) }),
      cancel: () => picture.hideGhost(),
    };
  }

  controls(part: string): Child {
    const pinned = this.pins.isPinned(part);
    return element(
      'p',
      { class: 'group' },
      button(pinned ? 'Unpin' : 'Pin', () => this.pins.pin(part, pinned ? undefined : this.drawnPlacement(part))),
      button('Rotate', () => this.change(part, turned), { title: 'A quarter turn counter-clockwise (O)' }),
      button('Mirror', () => this.change(part, mirrorOrientation), { title: 'About the east-west axis (M)' }),
    );
  }

  shortcuts(): Shortcut[] {
    const onSelected =
      (act: (part: string, key: string) => void): Shortcut['run'] =>
      (key) => {
        if (this.view.selection?.kind === 'part') act(this.view.selection.name, key);
      };
    const nudge = (part: string, key: string): void =>
      this.change(part, ({ origin }) => ({
        origin: { x: origin.x + ARROWS[key].x * NUDGE_NM, y: origin.y + ARROWS[key].y * NUDGE_NM },
      }));
    return [
      {
        keys: Object.keys(ARROWS),
        shift: true,
        help: ['Shift + arrows', 'Move the selected part by 10 µm'],
        run: onSelected(nudge),
      },
      { keys: ['o'], help: ['O', 'Rotate the selected part'], run: onSelected((part) => this.change(part, turned)) },
      {
        keys: ['m'],
        help: ['M', 'Mirror the selected part'],
        run: onSelected((part) => this.change(part, mirrorOrientation)),
      },
      { keys: ['u'], help: ['U', 'Unpin the selected part'], run: onSelected((part) => this.pins.pin(part)) },
    ];
  }

  private change(part: string, changes: (placement: Placement) => Partial<Placement>): void {
    const placement = this.pins.pinOf(part) ?? this.drawnPlacement(part);
    if (placement) this.pins.pin(part, { ...placement, ...changes(placement) });
  }

  private drawnPlacement(part: string): Placement | undefined {
    return this.view.picture.layout?.parts.find(({ name }) => name === part)?.placement;
  }
}

function turned({ mirrored, quarterTurns }: Orientation): Orientation {
  return { mirrored, quarterTurns: ((quarterTurns + 1) % 4) as Orientation['quarterTurns'] };
}
