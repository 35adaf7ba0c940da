import type { Point } from '../../../geometry/shapes.js';

/** Something other than a pan that a drag does. */
export interface Drag {
  move: (px: Point) => void;
  end: (px: Point) => void;
  cancel: () => void;
}

/** All places are in pixels from the target's upper left. */
interface GestureHandlers {
  hover: (px: Point | undefined) => void;
  click: (px: Point) => void;
  pan: (rightPx: number, downPx: number) => void;
  zoom: (px: Point, factor: number) => void;
  /** Undefined makes the drag a pan. */
  startDrag: (px: Point) => Drag | undefined;
}

const CLICK_SLACK_PX = 4;
const WHEEL_PX_PER_DOUBLING = 300;
/** A touchpad's pinch arrives as a wheel with Ctrl held, in much smaller steps. */
const PINCH_PX_PER_DOUBLING = 70;
const PX_PER_WHEEL_LINE = 33;

/** Turns mouse, pen and touch events into hovers, clicks, pans, zooms and drags. */
export function watchGestures(target: HTMLElement, handlers: GestureHandlers): void {
  const pointers = new Map<number, Point>();
  let press: { at: Point; primary: boolean; moved: boolean; drag?: Drag } | undefined;
  const placeOf = ({ clientX, clientY }: MouseEvent): Point => {
    const { left, top } = target.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  };
  const abandonDrag = (): void => {
    press?.drag?.cancel();
    if (press) press = { ...press, moved: true, drag: undefined };
  };

  target.addEventListener('pointerdown', (event) => {
    if (event.button > 1) return;
    target.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, placeOf(event));
    if (pointers.size > 1) abandonDrag();
    else press = { at: placeOf(event), primary: event.button === 0, moved: false };
  });

  target.addEventListener('pointermove', (event) => {
    const now = placeOf(event);
    const before = pointers.get(event.pointerId);
    if (!before || !press) return handlers.hover(now);
    if (!press.moved) {
      if (distance(now, press.at) < CLICK_SLACK_PX) return;
      press = { ...press, moved: true, drag: press.primary ? handlers.startDrag(press.at) : undefined };
    }
    pointers.set(event.pointerId, now);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) pinch(handlers, before, now, other);
    else if (press.drag) press.drag.move(now);
    else handlers.pan(now.x - before.x, now.y - before.y);
  });

  const release = (event: PointerEvent): void => {
    if (!pointers.delete(event.pointerId) || pointers.size > 0 || !press) return;
    if (event.type === 'pointercancel') abandonDrag();
    const { drag, moved, primary } = press;
    press = undefined;
    if (drag) drag.end(placeOf(event));
    else if (!moved && primary) handlers.click(placeOf(event));
  };
  target.addEventListener('pointerup', release);
  target.addEventListener('pointercancel', release);
  target.addEventListener('pointerleave', () => handlers.hover(undefined));
  target.addEventListener('keydown', ({ key }) => key === 'Escape' && abandonDrag());

  const wheel = (event: WheelEvent): void => {
    event.preventDefault();
    const deltaPx = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PX_PER_WHEEL_LINE);
    const doublings = -deltaPx / (event.ctrlKey ? PINCH_PX_PER_DOUBLING : WHEEL_PX_PER_DOUBLING);
    handlers.zoom(placeOf(event), 2 ** Math.min(Math.max(doublings, -2), 2));
  };
  target.addEventListener('wheel', wheel, { passive: false });
}

/** One finger has moved from `before` to `now`, and the other stays. */
function pinch(handlers: GestureHandlers, before: Point, now: Point, other: Point): void {
  handlers.pan((now.x - before.x) / 2, (now.y - before.y) / 2);
  const middle = { x: (now.x + other.x) / 2, y: (now.y + other.y) / 2 };
  handlers.zoom(middle, Math.max(distance(now, other), 1) / Math.max(distance(before, other), 1));
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
