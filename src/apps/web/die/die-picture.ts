import { type G, SVG } from '@svgdotjs/svg.js';
import { grow, type Point, type Polygon, type Rect } from '../../../geometry/shapes.js';
import type { Layout } from '../../../layout/layout.js';
import type { Pdk } from '../../../pdk/pdk.js';
import { drawFaults, drawLabels, type Inks } from '../../../report/annotations.js';
import { dieLabels, portNameWidthPx } from '../../../report/labels.js';
import { type LayerPaint, mergedPath, paintShapes, rectsPath } from '../../../report/paint.js';
import { type Fault, finishShapes, partBounds, type SceneShape } from '../../../report/scene.js';
import type { Camera } from '../stage/camera.js';
import type { Picture } from '../stage/stage.js';
import { DieIndex, type Selection } from './die-index.js';

const INKS: Inks = { text: 'var(--text)', paper: 'var(--die)', fault: 'var(--bad)' };
const FONT_PX = 11;
const LONGEST_LEADER_STEPS = 2;
export const FRAME_MARGIN_NM = 8000;
const NO_DIE: Rect = { x0: 0, y0: 0, x1: 2e6, y1: 1e6 };

/** The die as SVG: the mask in µm under the camera's transform, and names and fault markers in pixels above it. */
export class DiePicture implements Picture {
  private readonly svg = SVG().addClass('die-picture');
  readonly node = this.svg.node;
  readonly hidden = new Set<string>();
  /** The layers that have shapes, in drawing order. */
  paints: LayerPaint[] = [];
  private readonly world = this.svg.group().addClass('world');
  private readonly outline = this.world.element('path').addClass('die');
  private readonly mask = this.world.group().addClass('mask');
  private readonly selected = this.world.group().addClass('selected');
  private readonly hovered = this.world.group().addClass('hovered');
  private readonly grips = this.world.group().addClass('grips');
  private readonly ghost = this.world.group().addClass('ghost');
  private readonly notes = this.svg.group().addClass('notes');
  private die?: { layout: Layout; pdk: Pdk; faults: Fault[]; index: DieIndex };
  private selection?: Selection;
  private notedAtScale?: number;

  show(layout: Layout, pdk: Pdk, faults: Fault[]): void {
    const index = new DieIndex(layout, pdk);
    this.die = { layout, pdk, faults, index };
    this.outline.attr('d', rectsPath([layout.die]));
    this.paints = paintShapes(this.mask.clear(), [...index.shapes, ...finishShapes(layout, pdk)], pdk, 0.8);
    this.notedAtScale = undefined;
    this.hovered.clear();
    this.hideGhost();
    this.applyHidden();
  }

  get layout(): Layout | undefined {
    return this.die?.layout;
  }

  bounds(): Rect {
    return this.layout?.die ?? NO_DIE;
  }

  sideRoomPx(): number {
    return this.layout ? portNameWidthPx(this.layout, FONT_PX + 1) : 0;
  }

  follow(camera: Camera): void {
    const origin = camera.toPx({ x: 0, y: 0 });
    this.world.attr('transform', `translate(${origin.x} ${origin.y}) scale(${camera.pxPerNm * 1e3})`);
    this.notes.attr('transform', `translate(${origin.x} ${origin.y})`);
    if (this.notedAtScale !== camera.pxPerNm) this.drawNotes(camera.pxPerNm);
  }

  outlinesIn(window: Rect): Polygon[] {
    return this.die?.index.outlinesIn(window, this.hidden) ?? [];
  }

  pick(point: Point, reachNm: number): Selection | undefined {
    return this.die?.index.pick(point, reachNm, this.hidden);
  }

  /** A part's bounds, or a net's shapes on all layers. */
  rectsOf(selection: Selection): Rect[] {
    if (!this.die) return [];
    if (selection.kind === 'net') return this.die.index.shapesOf(selection).map(({ rect }) => rect);
    return this.die.layout.parts.filter(({ name }) => name === selection.name).map(partBounds);
  }

  setHidden(layer: string, hidden: boolean): void {
    if (hidden) this.hidden.add(layer);
    else this.hidden.delete(layer);
    this.applyHidden();
    this.select(this.selection);
  }

  select(selection: Selection | undefined): void {
    this.selection = selection;
    this.svg.node.classList.toggle('net-lit', selection?.kind === 'net');
    this.selected.clear();
    if (selection?.kind === 'net') this.paint(this.selected, selection);
    this.frame(this.selected, selection);
  }

  hover(selection: Selection | undefined): void {
    this.frame(this.hovered.clear(), selection?.kind === 'part' ? selection : undefined);
  }

  /** A copy of a part, shown while it is dragged and until the new layout arrives. */
  showGhost(part: string): void {
    this.paint(this.ghost.clear(), { kind: 'part', name: part });
    this.frame(this.ghost, { kind: 'part', name: part });
    this.moveGhost({ x: 0, y: 0 });
  }

  /** In place of a copy, for what has no shapes of its own yet. */
  showOutline(rects: Rect[]): void {
    this.ghost
      .clear()
      .element('path')
      .attr({ class: 'frame', d: rectsPath(rects) });
    this.moveGhost({ x: 0, y: 0 });
  }

  /** Marks what can be dragged: a wire or a pad, and the corners by which a part is resized. */
  markGrips(rects: Rect[], handles: Point[]): void {
    this.node.classList.toggle('gripping', rects.length > 0);
    this.grips
      .clear()
      .element('path')
      .attr({ class: 'grip', d: rectsPath(rects) });
    this.grips
      .element('path')
      .attr({ class: 'handles', d: handles.map(({ x, y }) => `M${x / 1e3} ${-y / 1e3}h0.01`).join('') });
  }

  moveGhost(offset: Point): void {
    this.ghost.attr('transform', `translate(${offset.x / 1e3} ${-offset.y / 1e3})`);
  }

  hideGhost(): void {
    this.ghost.clear();
  }

  private shownShapes(selection: Selection): SceneShape[] {
    return this.die?.index.shapesOf(selection).filter(({ layer }) => !this.hidden.has(layer)) ?? [];
  }

  private paint(parent: G, selection: Selection): void {
    if (!this.die) return;
    const shapes = this.shownShapes(selection).map(({ layer, rect, polygon }) => ({ layer, rect, polygon }));
    paintShapes(parent, shapes, this.die.pdk, 0.8);
  }

  private frame(parent: G, selection: Selection | undefined): void {
    if (!selection) return;
    const shapes =
      selection.kind === 'net'
        ? this.shownShapes(selection)
        : this.rectsOf(selection).map((rect) => ({ rect: grow(rect, FRAME_MARGIN_NM) }));
    parent.element('path').attr({ class: `frame ${selection.kind}`, d: mergedPath(shapes) });
  }

  private applyHidden(): void {
    for (const group of this.mask.node.querySelectorAll<SVGGElement>('[data-layer]')) {
      group.classList.toggle('hidden', this.hidden.has(group.dataset.layer ?? ''));
    }
  }

  private drawNotes(pxPerNm: number): void {
    this.notedAtScale = pxPerNm;
    this.notes.clear();
    if (!this.die) return;
    const { layout, faults, index } = this.die;
    const toPx = ({ x0, y0, x1, y1 }: Rect): Rect => ({
      x0: x0 * pxPerNm,
      y0: -y1 * pxPerNm,
      x1: x1 * pxPerNm,
      y1: -y0 * pxPerNm,
    });
    const labels = dieLabels(layout, index.shapes, toPx, { fontPx: FONT_PX, reach: LONGEST_LEADER_STEPS });
    drawLabels(this.notes, labels, FONT_PX, INKS);
    drawFaults(this.notes, faults, toPx, INKS);
  }
}
