import {
  boundsOfRects,
  grow,
  type Point,
  type Rect,
  rectGap,
  rectHeight,
  rectWidth,
} from '../../../geometry/shapes.js';
import { TOUCHSTONE_NAME } from '../../../input/limits.js';
import type { Layout } from '../../../layout/layout.js';
import type { Pdk } from '../../../pdk/pdk.js';
import { printable } from '../../../report/printable.js';
import { faultsOf } from '../../../report/scene.js';
import { button, type Child, checkbox, element, fill, noteNode, swatch } from '../dom.js';
import type { Shortcut } from '../keys.js';
import { NetworkTab } from '../network/network-tab.js';
import type { DieData } from '../page-data.js';
import { splitter } from '../splitter.js';
import type { Drag } from '../stage/gestures.js';
import { Stage } from '../stage/stage.js';
import { type Tab, Tabs } from '../tabs.js';
import type { View } from '../view.js';
import { areaPanel } from './area-panel.js';
import { cardContent } from './cards.js';
import { checksPanel } from './checks-panel.js';
import type { Selection } from './die-index.js';
import { DiePicture } from './die-picture.js';
import { headingOf, STALE_NOTE, staleHeadingOf } from './heading.js';
import { markSelectedRow, netsPanel, partsPanel, type RowActions } from './parts-panel.js';
import { processPanel } from './process-panel.js';

/** What a workbench adds to the view of a die. */
export interface Editing {
  /** Told of a click before it selects anything. */
  pointAt: (px: Point) => void;
  startDrag: (picked: Selection | undefined, fromPx: Point) => Drag | undefined;
  controls: (selection: Selection | undefined) => CardControls;
}

export interface CardControls {
  /** In place of a part's dimensions. */
  shape?: Child;
  below?: Child[];
}

const LAYOUT_NAME = /\.(ya?ml|json)$/i;
const PICK_REACH_PX = 3;
const LEAST_SURROUNDINGS_NM = 40_000;

function stopEvent(event: Event): void {
  event.stopPropagation();
}

/** A die with its report: the picture, the tabs beside it, and the selection that they share. */
export class DieView implements View {
  readonly heading = element('div', { class: 'heading' });
  readonly actions: Child[] = [];
  readonly body: HTMLElement;
  readonly shortcuts: Shortcut[];
  readonly picture = new DiePicture();
  readonly plots = new NetworkTab();
  readonly stage: Stage;
  readonly tabs: Tabs;
  data?: DieData;
  selection?: Selection;
  editing?: Editing;
  /** Given a dropped file that may be a layout file. Only a workbench can draw one. */
  openLayout = ({ name }: File): unknown =>
    this.say(`This page cannot draw ${printable(name)}: open it with ipd view.`);
  /** Told when the user selects something. */
  onSelect?: (selection: Selection) => void;
  private hovered?: Selection;
  private isStale = false;
  private readonly card = element('div', {
    class: 'card docked',
    hidden: true,
    role: 'region',
    'aria-label': 'Selection',
  });
  private readonly tooltip = element('div', { class: 'card', hidden: true, role: 'tooltip' });
  private readonly notice = element('div', { class: 'notice bad', role: 'alert', hidden: true });

  constructor() {
    this.stage = new Stage(this.picture, {
      hover: (px) => this.hover(px && this.pick(px), px),
      click: (px) => {
        this.editing?.pointAt(px);
        this.select(this.pick(px));
      },
      startDrag: (px) => {
        this.hover(undefined);
        return this.editing?.startDrag(this.pick(px), px);
      },
    });
    this.stage.over.append(this.card, this.tooltip, this.notice);
    this.tabs = new Tabs(this.makeTabs());
    this.body = element('main', {}, this.stage.node, splitter(this.tabs.node, 'right'), this.tabs.node);
    this.shortcuts = [...this.stage.shortcuts(), ...this.ownShortcuts()];
  }

  /** The camera, the hidden layers, the open tab and the selection carry over from the die before. */
  show(data: DieData): void {
    this.data = data;
    this.hover(undefined);
    this.stage.hint.textContent = '';
    this.picture.show(data.layout, data.pdk, faultsOf(data.report.checks));
    this.setPreviewing(false);
    this.drawLayerSwitches();
    this.drawReport(data);
    this.stage.refresh();
    this.showSelection(this.selection && this.boundsOf(this.selection) ? this.selection : undefined);
  }

  /** For the same die once it has been extracted. The picture, and whatever is being done to it, stay. */
  showResults(data: DieData): void {
    this.data = data;
    this.drawReport(data);
  }

  /** Shows a fault over the picture, or with no argument clears it. */
  say(...children: Child[]): void {
    const dismiss = button('×', () => this.say(), { class: 'quiet close', 'aria-label': 'Dismiss' });
    fill(this.notice, ...children, children.length > 0 && dismiss);
    this.notice.hidden = children.length === 0;
  }

  takeFile(file: File): boolean {
    if (LAYOUT_NAME.test(file.name)) {
      this.openLayout(file);
      return true;
    }
    if (!TOUCHSTONE_NAME.test(file.name)) return false;
    this.tabs.open('S-parameters');
    this.plots.measured.open(file);
    return true;
  }

  /** A stale die is not of the design's present text and files, so its verdicts are withheld and its figures greyed. */
  setStale(isStale: boolean): void {
    if (isStale === this.isStale) return;
    this.isStale = isStale;
    this.body.classList.toggle('stale', isStale);
    if (this.data) this.drawReport(this.data);
  }

  private drawReport({ report }: DieData): void {
    fill(this.heading, ...(this.isStale ? staleHeadingOf(report) : headingOf(report, (tab) => this.tabs.open(tab))));
    this.tabs.redraw();
  }

  /** A layout that has not been checked yet. The figures of the die before stay, greyed, until `show`. */
  preview(layout: Layout, pdk: Pdk): void {
    this.picture.show(layout, pdk, []);
    this.picture.select(this.selection);
    this.setPreviewing(true);
    this.stage.refresh();
  }

  /** Goes back to the last die that was shown. */
  dropPreview(): void {
    this.picture.hideGhost();
    if (this.data && this.body.classList.contains('previewing')) this.show(this.data);
  }

  private setPreviewing(previewing: boolean): void {
    for (const node of [this.heading, this.body]) node.classList.toggle('previewing', previewing);
  }

  select(selection: Selection | undefined): void {
    this.showSelection(selection);
    if (selection) this.onSelect?.(selection);
  }

  private showSelection(selection: Selection | undefined): void {
    this.selection = selection;
    this.picture.select(selection);
    markSelectedRow(this.tabs.node, selection);
    this.tooltip.hidden = true;
    this.card.hidden = !selection;
    const { shape, below = [] } = this.editing?.controls(selection) ?? {};
    if (!selection || !this.data) return;
    const nameOf = (node: Element | null): string | null | undefined => node?.ariaLabel ?? node?.textContent;
    const focused = this.card.contains(document.activeElement) && nameOf(document.activeElement);
    // A box that is removed while it is typed in would take that as Enter.
    this.card.addEventListener('change', stopEvent, { capture: true });
    fill(
      this.card,
      button('×', () => this.select(undefined), { class: 'quiet close', 'aria-label': 'Clear the selection' }),
      ...cardContent(this.data, selection, (other) => this.selectAndReveal(other), shape),
      ...below,
    );
    this.card.removeEventListener('change', stopEvent, { capture: true });
    [...this.card.querySelectorAll<HTMLElement>('input, button')].find((node) => nameOf(node) === focused)?.focus();
    this.keepCardClearOf(selection);
  }

  private keepCardClearOf(selection: Selection): void {
    const bounds = this.boundsOf(selection);
    const { camera } = this.stage;
    const box = bounds && camera.rectToPx(bounds);
    const atLeft = {
      x0: 0,
      y0: camera.heightPx - this.card.offsetHeight,
      x1: this.card.offsetWidth,
      y1: camera.heightPx,
    };
    const covers = box && selection.kind === 'part' && rectGap(box, atLeft) < 16 && box.x0 + box.x1 < camera.widthPx;
    this.card.classList.toggle('right', Boolean(covers));
  }

  private selectAndReveal(selection: Selection | undefined): void {
    const bounds = selection?.kind === 'part' && this.boundsOf(selection);
    if (bounds) this.stage.reveal(bounds);
    this.select(selection);
  }

  private hover(selection: Selection | undefined, px?: Point): void {
    const same = (other?: Selection): boolean => other?.kind === selection?.kind && other?.name === selection?.name;
    if (!same(this.hovered)) {
      this.hovered = selection;
      this.picture.hover(selection);
      this.stage.node.dataset.over = selection?.kind ?? '';
      this.stage.hint.textContent = selection ? printable(`${selection.kind} ${selection.name}`) : '';
      if (selection?.kind === 'part' && this.data) fill(this.tooltip, ...cardContent(this.data, selection));
    }
    this.tooltip.hidden = !px || selection?.kind !== 'part' || same(this.selection);
    if (!px || this.tooltip.hidden) return;
    const { widthPx, heightPx } = this.stage.camera;
    const { offsetWidth, offsetHeight } = this.tooltip;
    const left = px.x + 18 + offsetWidth > widthPx ? px.x - 18 - offsetWidth : px.x + 18;
    this.tooltip.style.translate = `${Math.max(left, 4)}px ${Math.max(Math.min(px.y + 14, heightPx - offsetHeight - 4), 4)}px`;
  }

  private pick(px: Point): Selection | undefined {
    const { camera } = this.stage;
    return this.picture.pick(camera.toNm(px), PICK_REACH_PX / camera.pxPerNm);
  }

  private boundsOf(selection: Selection): Rect | undefined {
    const rects = this.picture.rectsOf(selection);
    return rects.length > 0 ? boundsOfRects(rects) : undefined;
  }

  private zoomTo(box: Rect | undefined): void {
    if (box)
      this.stage.zoomTo(grow(box, Math.max(LEAST_SURROUNDINGS_NM, Math.max(rectWidth(box), rectHeight(box)) / 4)));
  }

  private makeTabs(): Tab[] {
    const rows: RowActions = {
      select: (selection) => this.selectAndReveal(selection),
      hover: (selection) => this.hover(selection),
      zoom: (selection) => this.zoomTo(this.boundsOf(selection)),
    };
    const tab = (title: string, render: (data: DieData, signal: AbortSignal) => Child[]): Tab => ({
      title,
      render: (signal) => {
        queueMicrotask(() => markSelectedRow(this.tabs.node, this.selection));
        return this.data ? render(this.data, signal) : [];
      },
    });
    return [
      tab('Parts', (data) => partsPanel(data, rows)),
      tab('Nets', (data) => netsPanel(data, rows)),
      tab('Area', areaPanel),
      tab('Checks', (data) => (this.isStale ? [noteNode(STALE_NOTE)] : checksPanel(data, (box) => this.zoomTo(box)))),
      tab('S-parameters', (data, signal) => this.plots.render(data, signal)),
      tab('Process', processPanel),
    ];
  }

  private drawLayerSwitches(): void {
    const switches = this.picture.paints.map(({ layer: { name, gds, kind }, colour }, index) =>
      element(
        'label',
        { class: 'switch', title: `${name}, ${gds.layer}/${gds.datatype}${index < 9 ? ` (${index + 1})` : ''}` },
        checkbox(!this.picture.hidden.has(name), (shown) => this.picture.setHidden(name, !shown)),
        swatch(colour, kind === 'marker'),
        name,
      ),
    );
    const names = checkbox(!this.picture.node.classList.contains('unnamed'), (shown) =>
      this.picture.node.classList.toggle('unnamed', !shown),
    );
    fill(
      this.stage.tools,
      ...switches,
      element('label', { class: 'switch', title: 'Names (N)' }, names, swatch('var(--faint)'), 'Names'),
    );
  }

  private ownShortcuts(): Shortcut[] {
    const flip = (index: number): void => [...this.stage.tools.querySelectorAll('input')].at(index)?.click();
    const step = (key: string): void => {
      const names = this.data?.report.components.map(({ name }) => name) ?? [];
      const current = this.selection?.kind === 'part' ? names.indexOf(this.selection.name) : -1;
      const name = key === ']' ? names[(current + 1) % names.length] : names.at(Math.max(current, 0) - 1);
      if (name !== undefined) this.selectAndReveal({ kind: 'part', name });
    };
    return [
      { keys: [...'123456789'], help: ['1 to 9', 'Hide or show a layer'], run: (key) => flip(Number(key) - 1) },
      { keys: ['n'], help: ['N', 'Hide or show names'], run: () => flip(-1) },
      { keys: ['[', ']'], help: ['[ ]', 'Previous or next part'], run: step },
      {
        keys: ['z'],
        help: ['Z', 'Zoom to the selection'],
        run: () => this.zoomTo(this.selection && this.boundsOf(this.selection)),
      },
      { keys: ['p'], help: ['P', 'Hide or show the panel'], run: () => this.tabs.node.toggleAttribute('hidden') },
      {
        keys: ['Escape'],
        help: ['Esc', 'Clear the ruler or the selection'],
        run: () => this.stage.setRuler(false) || this.select(undefined),
      },
    ];
  }
}
