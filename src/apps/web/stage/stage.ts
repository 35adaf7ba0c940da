import { SVG } from '@svgdotjs/svg.js';
import { formatQuantity } from '../../../base/format.js';
import {
  containsRect,
  type Point,
  type Polygon,
  type Rect,
  rectArea,
  rectAround,
  rectCentre,
  rectHeight,
  rectWidth,
} from '../../../geometry/shapes.js';
import { roundLength } from '../../../report/annotations.js';
import { fixed } from '../../../report/numbers.js';
import { button, element, oncePerFrame } from '../dom.js';
import { ARROWS, type Shortcut } from '../keys.js';
import { Camera } from './camera.js';
import { type Drag, watchGestures } from './gestures.js';
import { parsePlace } from './place.js';
import { Ruler } from './ruler.js';

/** What a stage shows. Places are in nm. */
export interface Picture {
  node: Element;
  bounds: () => Rect;
  /** How far its lettering reaches beyond the bounds, to the left and to the right. */
  sideRoomPx?: () => number;
  /** Brings the drawing into line with the camera. */
  follow: (camera: Camera) => void;
  /** The visible outlines that may touch a window, for the ruler to snap to. */
  outlinesIn: (window: Rect) => Polygon[];
}

/** What the pointer does while the ruler is off. Places are in pixels. */
interface Pointing {
  hover: (px: Point | undefined) => void;
  click: (px: Point) => void;
  startDrag: (px: Point) => Drag | undefined;
}

const FIT_MARGIN_PX = 34;
const SCALE_BAR_PX = 130;
const KEY_PAN_PX = 60;
/** Within the ruler's reach, so that no edge lies between two steps. */
const KEY_AIM_PX = 10;
const KEY_ZOOM = 1.5;
/** Going to a point zooms in until the picture shows no more than this round it. */
const WIDEST_VISIT_NM = 200_000;

/** A picture that can be panned, zoomed and measured, with a tool bar above and read-outs below. */
export class Stage {
  readonly camera = new Camera();
  readonly node: HTMLElement;
  /** For the owner's own tools, at the left of the tool bar. */
  readonly tools = element('div', { class: 'tools' });
  /** For the owner's cards and notices, over the picture. */
  readonly over = element('div', { class: 'over' });
  readonly hint = element('span', { class: 'hint' });
  readonly redraw = oncePerFrame(() => this.draw());
  private readonly viewport = element('div', {
    class: 'viewport',
    tabindex: 0,
    role: 'application',
    'aria-label': 'Layout',
  });
  private readonly rulerDrawing = SVG().addClass('ruler');
  private readonly rulerButton = button('Ruler', () => this.setRuler(!this.ruler.active), { title: 'Measure (R)' });
  private readonly position = element('span', { class: 'position' });
  private readonly placeBox = element('input', {
    type: 'text',
    class: 'go-to',
    placeholder: 'Go to x, y (G)',
    'aria-label': 'Go to',
    title: 'A point or the corners of a box, in µm',
  });
  private readonly reading = element('output', { class: 'reading' });
  private readonly scaleBar = element('span', { class: 'scale-bar' });
  private readonly scaleText = element('span');
  private readonly ruler: Ruler;
  private pointerPx?: Point;
  /** The place last gone to, which is marked until `Esc`. */
  private visited?: Point;
  /** Whether the ruler follows the middle of the picture. It does until the pointer moves. */
  private aimsByKeys = false;
  /** Until the user moves the camera, it follows the size of the window and of the picture. */
  private fitted = true;

  constructor(
    private readonly picture: Picture,
    private readonly pointing?: Pointing,
  ) {
    this.ruler = new Ruler(this.camera, (window) => picture.outlinesIn(window));
    this.viewport.append(picture.node, this.rulerDrawing.node);
    const viewTools = element(
      'div',
      { class: 'view-tools' },
      this.rulerButton,
      button('−', () => this.zoomCentre(1 / KEY_ZOOM), { 'aria-label': 'Zoom out', title: 'Zoom out (−)' }),
      button('+', () => this.zoomCentre(KEY_ZOOM), { 'aria-label': 'Zoom in', title: 'Zoom in (+)' }),
      button('Fit', () => this.fit(), { title: 'Fit to the window (F)' }),
    );
    const scale = element('span', { class: 'scale' }, this.scaleText, this.scaleBar);
    this.node = element(
      'div',
      { class: 'stage' },
      element('div', { class: 'toolbar' }, this.tools, viewTools),
      element('div', { class: 'canvas' }, this.viewport, this.over),
      element('footer', {}, this.placeBox, this.position, this.reading, this.hint, scale),
    );
    this.setRuler(false);
    this.watchPointer();
    this.placeBox.addEventListener('input', () => this.refusePlace(false));
    this.placeBox.addEventListener('keydown', ({ key }) => {
      if (key === 'Enter') this.goTo(parsePlace(this.placeBox.value));
      else if (key === 'Escape') {
        this.refusePlace(false);
        this.viewport.focus();
      }
    });
    new ResizeObserver(() => this.refresh()).observe(this.viewport);
  }

  /** Call when the picture has changed. */
  refresh(): void {
    const { width, height } = this.viewport.getBoundingClientRect();
    if (width === 0 || height === 0) return;
    Object.assign(this.camera, { widthPx: width, heightPx: height });
    const sideMarginPx = Math.max(FIT_MARGIN_PX, (this.picture.sideRoomPx?.() ?? 0) + FIT_MARGIN_PX / 2);
    if (this.fitted) this.camera.fit(this.picture.bounds(), FIT_MARGIN_PX, sideMarginPx);
    this.draw();
  }

  fit(): void {
    this.fitted = true;
    this.refresh();
  }

  zoomTo(rect: Rect): void {
    this.move(() => this.camera.frame(rect, FIT_MARGIN_PX));
  }

  /** Pans only if the place is not all in view. */
  reveal(rect: Rect): void {
    if (containsRect(this.camera.visible(), rect)) return;
    this.move(() => Object.assign(this.camera, { centre: rectCentre(rect) }));
  }

  /** Returns whether the ruler was on. */
  setRuler(active: boolean): boolean {
    const was = this.ruler.active;
    this.ruler.setActive(active);
    if (this.visited && !active) this.redraw();
    if (!active) this.visited = undefined;
    this.rulerButton.setAttribute('aria-pressed', `${active}`);
    this.viewport.classList.toggle('measuring', active);
    this.aimsByKeys = active && !this.pointerPx;
    if (active) {
      this.pointing?.hover(undefined);
      this.viewport.focus();
    }
    if (active !== was) this.redraw();
    return was;
  }

  shortcuts(): Shortcut[] {
    const pan = (key: string): void => {
      this.aimsByKeys = this.ruler.active;
      const stepPx = this.ruler.active ? KEY_AIM_PX : KEY_PAN_PX;
      this.move(() => this.camera.panBy(-ARROWS[key].x * stepPx, ARROWS[key].y * stepPx));
    };
    const enter = (): void => {
      this.aimsByKeys = this.ruler.active;
      this.click(this.middle());
    };
    return [
      { keys: ['f', 'Home'], help: ['F', 'Fit to the window'], run: () => this.fit() },
      {
        keys: ['+', '=', '-'],
        help: ['+ −', 'Zoom'],
        run: (key) => this.zoomCentre(key === '-' ? 1 / KEY_ZOOM : KEY_ZOOM),
      },
      { keys: Object.keys(ARROWS), help: ['Arrows', 'Pan'], run: pan },
      {
        keys: ['r'],
        help: ['R', 'Ruler: click two points, or aim with the arrows and press Enter'],
        run: () => this.setRuler(!this.ruler.active),
      },
      { keys: ['g'], help: ['G', 'Go to a coordinate'], run: () => this.askForPlace() },
      { keys: ['Enter'], help: ['Enter', 'Click at the middle of the picture'], run: enter },
    ];
  }

  private askForPlace(): void {
    this.placeBox.focus();
    this.placeBox.select();
  }

  private refusePlace(isRefused: boolean): void {
    this.placeBox.setAttribute('aria-invalid', `${isRefused}`);
    this.hint.textContent = isRefused ? 'Give x, y in µm, such as 120.5, 40' : '';
  }

  private goTo(place: Rect | undefined): void {
    this.refusePlace(!place);
    if (!place) return;
    const visible = this.camera.visible();
    const aroundNm = Math.min(rectWidth(visible), rectHeight(visible), WIDEST_VISIT_NM);
    this.visited = rectCentre(place);
    if (rectArea(place) > 0) this.zoomTo(place);
    else this.move(() => this.camera.frame(rectAround(rectCentre(place), aroundNm), 0));
    this.viewport.focus();
  }

  private watchPointer(): void {
    watchGestures(this.viewport, {
      hover: (px) => {
        this.pointerPx = px;
        if (px) this.aimsByKeys = false;
        if (this.ruler.active) this.ruler.hover(px);
        else this.pointing?.hover(px);
        this.drawReadouts();
      },
      click: (px) => this.click(px),
      pan: (rightPx, downPx) => {
        if (this.pointerPx) this.pointerPx = { x: this.pointerPx.x + rightPx, y: this.pointerPx.y + downPx };
        this.move(() => this.camera.panBy(rightPx, downPx));
      },
      zoom: (px, factor) => this.move(() => this.camera.zoomAt(px, factor)),
      startDrag: (px) => (this.ruler.active ? undefined : this.pointing?.startDrag(px)),
    });
  }

  private click(px: Point): void {
    if (this.ruler.active) this.ruler.click(px);
    else this.pointing?.click(px);
    this.drawReadouts();
  }

  private middle(): Point {
    return { x: this.camera.widthPx / 2, y: this.camera.heightPx / 2 };
  }

  private zoomCentre(factor: number): void {
    this.move(() => this.camera.zoomAt(this.middle(), factor));
  }

  private move(change: () => void): void {
    change();
    this.fitted = false;
    this.pointing?.hover(undefined);
    this.redraw();
  }

  private draw(): void {
    this.picture.follow(this.camera);
    const lengthNm = roundLength(SCALE_BAR_PX / this.camera.pxPerNm);
    this.scaleBar.style.width = `${lengthNm * this.camera.pxPerNm}px`;
    this.scaleText.textContent = formatQuantity(lengthNm * 1e-9, 'm');
    this.drawReadouts();
  }

  private drawReadouts(): void {
    const cursorPx = this.aimsByKeys ? this.middle() : this.pointerPx;
    if (this.aimsByKeys) this.ruler.hover(cursorPx);
    const at = cursorPx && this.camera.toNm(cursorPx);
    const decimals = Math.min(Math.max(Math.ceil(Math.log10(this.camera.pxPerNm * 1e3)), 1), 3);
    this.position.textContent = at ? `x ${fixed(at.x / 1e3, decimals)}  y ${fixed(at.y / 1e3, decimals)} µm` : '';
    this.reading.textContent = this.ruler.reading();
    this.ruler.draw(this.rulerDrawing.clear());
    if (this.visited) this.drawSight(this.camera.toPx(this.visited));
    if (this.aimsByKeys) this.drawSight(this.middle());
  }

  private drawSight({ x, y }: Point): void {
    this.rulerDrawing
      .element('path')
      .attr({ class: 'sight', d: `M${x - 22} ${y}h14m16 0h14M${x} ${y - 22}v14m0 16v14` });
  }
}
