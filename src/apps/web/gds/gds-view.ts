import { MAX_FILE_BYTES } from '../../../gds/limits.js';
import { boundsOfRects, grow, type Point, type Rect, rectHeight, rectWidth } from '../../../geometry/shapes.js';
import type { Pdk } from '../../../pdk/pdk.js';
import { counted } from '../../../report/numbers.js';
import { printable } from '../../../report/printable.js';
import { button, type Child, checkbox, chooseFile, element, fill, swatch } from '../dom.js';
import type { Shortcut } from '../keys.js';
import { splitter } from '../splitter.js';
import { Stage } from '../stage/stage.js';
import { Tabs } from '../tabs.js';
import { onThemeChange, themeColour } from '../theme.js';
import type { View } from '../view.js';
import { kindOf } from './dropped-files.js';
import { cellsPanel, layersPanel, type Measured } from './gds-panels.js';
import { GdsPicture } from './gds-picture.js';
import type { GdsReply, GdsRequest } from './gds-worker.js';
import type { BinaryFile } from './job-worker.js';
import { inListOrder, type StyledLayer, styleLayers } from './layer-styles.js';
import { describeRow, MarkList, markAt, type Row } from './mark-list.js';
import type { MarkGroup } from './marks.js';
import { type PagePdk, Review } from './review.js';
import { type Scene, TEXTS } from './scene.js';
import { JobRunner, startPainter } from './workers.js';

const MEASURING = 'Merging the polygons to measure them…';
const PICK_REACH_PX = 8;
const LEAST_SURROUNDINGS_NM = 4000;

/** A GDSII file with its layers, cells, areas and faults. One worker draws while others measure and check. */
export class GdsView implements View {
  readonly heading = element('div', { class: 'heading' });
  readonly actions: Child[] = [];
  readonly body: HTMLElement;
  readonly shortcuts: Shortcut[];
  readonly review: Review;
  readonly tabs: Tabs;
  /** As it was last given. */
  layout?: BinaryFile;
  private readonly stage: Stage;
  private readonly notice = element('div', { class: 'notice', role: 'status' });
  private readonly card = element('div', {
    class: 'card docked',
    hidden: true,
    role: 'region',
    'aria-label': 'Selection',
  });
  private readonly panels = { layers: element('div'), cells: element('div') };
  private readonly list = new MarkList(
    (row, zooms) => this.showMark(row, zooms),
    () => this.repaint(),
  );
  private readonly hidden = new Set<number>();
  private readonly picture = new GdsPicture((request) => this.ask({ kind: 'raster', request }));
  private readonly measurer = new JobRunner();
  private reading = new AbortController();
  private painter?: Worker;
  private scene?: Scene;
  private layers: StyledLayer[] = [];
  private styledFor?: Pdk;
  private area: Measured = MEASURING;
  private cell?: string;
  private texts = true;

  constructor(
    private readonly file: string,
    pagePdk: PagePdk,
  ) {
    this.stage = new Stage(this.picture, {
      hover: () => {},
      click: (px) => this.list.choose(this.pick(px), false),
      startDrag: () => undefined,
    });
    this.stage.over.append(this.notice, this.card);
    const texts = checkbox(true, (shown) => {
      this.texts = shown;
      this.repaint();
    });
    fill(this.stage.tools, element('label', { class: 'switch' }, texts, swatch('var(--faint)'), 'Texts'));
    const opener = (label: string, title: string): Child =>
      button(label, () => chooseFile((chosen) => this.take([chosen])), { title });
    this.review = new Review(pagePdk, () => this.showReview(), [
      opener('Add…', 'A design for LVS, a PDK file, or a .lyrdb. You can also drop them on the page.'),
      opener('Compare…', 'Lay another GDSII file over this one'),
    ]);
    const checks = element('div', { class: 'checks' }, this.review.node, this.list.node);
    this.tabs = new Tabs([
      { title: 'Layers', render: () => [this.panels.layers] },
      { title: 'Cells', render: () => [this.panels.cells] },
      { title: 'Checks', render: () => [checks] },
    ]);
    this.tabs.redraw();
    this.body = element('main', {}, this.stage.node, splitter(this.tabs.node, 'right'), this.tabs.node);
    const flip = (key: string): void => {
      const layer = inListOrder(this.layers)[Number(key) - 1];
      if (layer) this.setHidden([layer], !this.hidden.has(layer.key));
      this.drawPanels();
    };
    this.shortcuts = [
      ...this.stage.shortcuts(),
      { keys: [...'123456789'], help: ['1 to 9', 'Hide or show a layer'], run: flip },
      { keys: ['n'], help: ['N', 'Hide or show texts'], run: () => texts.click() },
      { keys: ['[', ']'], help: ['[ ]', 'Previous or next fault'], run: (key) => this.list.step(key === ']' ? 1 : -1) },
      { keys: ['z'], help: ['Z', 'Zoom to the fault'], run: () => this.zoomTo(this.picture.framed) },
      { keys: ['p'], help: ['P', 'Hide or show the panel'], run: () => this.tabs.node.toggleAttribute('hidden') },
      {
        keys: ['Escape'],
        help: ['Esc', 'Clear the ruler or the fault'],
        run: () => this.stage.setRuler(false) || this.list.choose(undefined),
      },
    ];
  }

  /** A second call replaces the file's content, and keeps the camera, the cell and the hidden layers. */
  read(bytes: Uint8Array): void {
    this.say(`Reading ${this.file}…`, '');
    this.layout = { file: this.file, bytes };
    this.reading = new AbortController();
    const { signal } = this.reading;
    const painter = startPainter();
    painter.addEventListener('message', ({ data }) => this.receive(data), { signal });
    painter.addEventListener('error', () => this.say(`${this.file} could not be read in this browser`, 'bad'), {
      signal,
    });
    signal.addEventListener('abort', () => painter.terminate());
    onThemeChange(() => this.repaint(), signal);
    this.painter = painter;
    this.ask({ kind: 'read', ...this.layout });
  }

  /** Files to check this one with: designs, PDKs, a marker database, or a layout to compare. */
  async take(files: File[]): Promise<void> {
    const [texts, refusals]: [BinaryFile[], string[]] = [[], []];
    for (const file of files) {
      const [bytes, kind] = [await bytesOf(file), kindOf(file.name)];
      if (typeof bytes === 'string') refusals.push(bytes);
      else if (kind === 'layout' || kind === 'report')
        this.review.setCompanion(kind === 'layout' ? 'diff' : kind, { file: file.name, bytes });
      else texts.push({ file: file.name, bytes });
    }
    this.review.addTexts(texts, refusals);
    this.tabs.open('Checks');
  }

  close(): void {
    this.reading.abort();
    this.measurer.stop();
    this.picture.forgetRequest();
    this.scene = undefined;
    this.layout = undefined;
    this.review.setLayout(undefined);
  }

  /** In place of the file, whose last picture stays but whose verdicts do not. */
  say(text: string, tone: '' | 'bad'): void {
    Object.assign(this.notice, { textContent: printable(text), className: `notice ${tone}`, hidden: false });
    this.close();
    this.drawPanels();
  }

  private ask(request: GdsRequest): void {
    this.painter?.postMessage(request);
  }

  private receive(reply: GdsReply): void {
    if (reply.kind === 'failed') this.say(`${this.file}: ${reply.failure.reason}`, 'bad');
    else if (reply.kind === 'read') this.showScene(reply.scene);
    else {
      this.picture.receive(reply.bitmap, reply.window);
      // Not before: the picture comes first, and a bad file is refused once.
      if (this.layout && !this.review.hasLayout) this.startJobs(this.layout);
    }
  }

  private showScene(scene: Scene): void {
    this.scene = scene;
    this.notice.hidden = true;
    this.area = MEASURING;
    this.restyle();
    if (this.cell !== undefined && !scene.some(({ name }) => name === this.cell)) this.showCell(undefined);
    this.repaint();
    this.drawHeading();
  }

  private startJobs(layout: BinaryFile): void {
    this.review.setLayout(layout);
    this.measurer.start({ kind: 'measure', layout }, (reply) => {
      if (reply.kind === 'measured') this.area = reply.area;
      else if (reply.kind === 'failed') this.area = `The areas were not measured. ${reply.failure.reason}`;
      this.drawPanels();
    });
  }

  private restyle(): void {
    this.styledFor = this.review.process?.pdk;
    this.layers = this.scene ? styleLayers(this.scene, this.styledFor) : [];
    this.drawPanels();
  }

  private showReview(): void {
    const { groups, process } = this.review;
    const isRestyled = process?.pdk !== this.styledFor;
    const isRemarked =
      groups.length !== this.list.groups.length || groups.some((it, at) => it !== this.list.groups[at]);
    if (isRestyled) this.restyle();
    if (isRemarked) {
      this.list.show(groups);
      this.ask({ kind: 'marks', marks: groups.map(({ marks }) => marks) });
    }
    if (isRestyled || isRemarked) this.repaint();
    this.drawHeading();
  }

  private showCell(cell: string | undefined): void {
    this.cell = cell;
    if (cell !== undefined) this.list.choose(undefined);
    this.repaint();
    this.stage.fit();
    this.drawHeading();
  }

  private showMark(row: Row | undefined, zooms: boolean): void {
    const { title = '', lines = [], mark } = row ? describeRow(row) : {};
    this.card.hidden = !row;
    fill(
      this.card,
      button('×', () => this.list.choose(undefined), { class: 'quiet close', 'aria-label': 'Clear the selection' }),
      element('h3', {}, printable(title)),
      ...lines.map((line) => element('p', {}, printable(line))),
    );
    this.picture.framed = mark?.box;
    if (mark?.box && this.cell !== undefined) this.showCell(undefined);
    if (zooms) this.zoomTo(mark?.box);
    this.stage.redraw();
  }

  private zoomTo(box: Rect | undefined): void {
    if (box) this.stage.zoomTo(grow(box, Math.max(LEAST_SURROUNDINGS_NM, rectWidth(box) / 2, rectHeight(box) / 2)));
  }

  private pick(px: Point): Row | undefined {
    const { camera } = this.stage;
    return markAt(
      this.list.groups.filter((group) => this.isDrawn(group)),
      camera.toNm(px),
      PICK_REACH_PX / camera.pxPerNm,
    );
  }

  /** Marks have their places in the whole file, and none in a cell that is shown alone. */
  private isDrawn({ title, layer }: MarkGroup): boolean {
    return this.cell === undefined && !this.list.hidden.has(title) && !(layer !== undefined && this.hidden.has(layer));
  }

  private setHidden(layers: StyledLayer[], hide: boolean): void {
    for (const { key } of layers) this.hidden[hide ? 'add' : 'delete'](key);
    this.repaint();
  }

  private cellIndex(scene: Scene): number {
    return this.cell === undefined ? scene.length - 1 : scene.findIndex(({ name }) => name === this.cell);
  }

  private drawings(): { bounds: Rect; count: number }[] {
    const layers = this.scene?.[this.cellIndex(this.scene)].layers ?? [];
    return [...layers].filter(([key]) => key !== TEXTS).map(([, drawing]) => drawing);
  }

  private repaint(): void {
    if (!this.scene) return;
    const { groups } = this.list;
    const isFaded = this.review.isComparing && this.cell === undefined;
    // What only the other file has may lie outside this one.
    const lit = isFaded
      ? groups.flatMap(({ layer, marks }) => (layer === undefined ? [] : marks.flatMap(({ box }) => box ?? [])))
      : [];
    const content = {
      cell: this.cellIndex(this.scene),
      layers: this.layers.filter(({ key }) => !this.hidden.has(key)),
      isFaded,
      inks: this.texts ? { text: themeColour('text'), halo: themeColour('die') } : undefined,
      markStyles: groups.map((group) =>
        this.isDrawn(group) ? { colour: themeColour(group.ink), isSolid: group.layer !== undefined } : undefined,
      ),
    };
    this.picture.show(this.scene, content, boundsOfRects([...this.drawings().map(({ bounds }) => bounds), ...lit]));
    this.stage.refresh();
  }

  private drawPanels(): void {
    const switches = {
      hidden: this.hidden,
      setHidden: (layers: StyledLayer[], hide: boolean) => this.setHidden(layers, hide),
    };
    fill(this.panels.layers, ...(this.scene ? layersPanel(inListOrder(this.layers), this.area, switches) : []));
    fill(this.panels.cells, ...(this.scene ? cellsPanel(this.area, (name) => this.showCell(name)) : []));
  }

  private drawHeading(): void {
    const drawings = this.drawings();
    const facts = [
      this.cell !== undefined && `cell ${this.cell}`,
      counted(
        drawings.reduce((sum, { count }) => sum + count, 0),
        'polygon',
      ),
      counted(drawings.length, 'layer'),
    ];
    const size = this.scene && element('span', { class: 'size' }, printable(facts.filter(Boolean).join(', ')));
    fill(
      this.heading,
      element('h1', {}, printable(this.file)),
      size,
      ...this.review.chips(() => this.tabs.open('Checks')),
    );
  }
}

/** Or why they cannot be had. */
export async function bytesOf(file: File): Promise<Uint8Array | string> {
  if (file.size > MAX_FILE_BYTES) return `${file.name} is past the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB`;
  return file.arrayBuffer().then(
    (buffer) => new Uint8Array(buffer),
    () => `${file.name} is not a file that can be read`,
  );
}
