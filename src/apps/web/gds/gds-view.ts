import { layerKey } from '../../../gds/library.js';
import { cellCount } from '../../../geometry/rect-array.js';
import { anonymousColour, layerColours } from '../../../pdk/colours.js';
import { finishingLayers } from '../../../pdk/finishing.js';
import type { GdsLayer, Pdk } from '../../../pdk/pdk.js';
import { counted } from '../../../report/numbers.js';
import { layerPaints } from '../../../report/paint.js';
import { printable } from '../../../report/printable.js';
import type { AreaMeasurement } from '../../../verify/area.js';
import { type Child, checkbox, element, fill, swatch } from '../dom.js';
import type { Shortcut } from '../keys.js';
import { splitter } from '../splitter.js';
import { Stage } from '../stage/stage.js';
import { Tabs } from '../tabs.js';
import { onThemeChange } from '../theme.js';
import type { View } from '../view.js';
import { cellsPanel, layersPanel, type StyledLayer } from './gds-panels.js';
import { GdsPicture } from './gds-picture.js';
import type { GdsReply, GdsRequest } from './gds-worker.js';
import type { PackedLayer } from './packed-layer.js';

/** The text of the bundled worker, put in by the bundling script so that a page works as one file. */
declare const GDS_WORKER_SOURCE: string;

const ANONYMOUS_FILL_OPACITY = 0.4;
/** Polygons here are not merged and may lie on each other, so fills are lighter than on a die. */
const NAMED_FILL_SCALE = 0.75;

/** The layers, cells and areas of a GDSII file. One worker draws while another measures. */
export class GdsView implements View {
  readonly heading = element('div', { class: 'heading' });
  readonly actions: Child[] = [];
  readonly body: HTMLElement;
  readonly shortcuts: Shortcut[];
  private readonly stage: Stage;
  private readonly tabs: Tabs;
  private readonly notice = element('div', { class: 'notice', role: 'status' });
  private readonly hidden = new Set<number>();
  private readonly picture = new GdsPicture((request) => this.ask({ kind: 'raster', request }));
  private reading = new AbortController();
  private painter?: Worker;
  private packed: PackedLayer[] = [];
  private layers: StyledLayer[] = [];
  private area?: AreaMeasurement;
  private cell?: string;
  private texts = true;

  constructor(
    private readonly file: string,
    private readonly pdk: Pdk,
    /** Whether the user named the process for this file. */
    private readonly pdkIsChosen = false,
  ) {
    this.stage = new Stage(this.picture);
    this.stage.over.append(this.notice);
    const texts = checkbox(true, (shown) => {
      this.texts = shown;
      this.repaint();
    });
    fill(this.stage.tools, element('label', { class: 'switch' }, texts, swatch('var(--faint)'), 'Texts'));
    const switches = {
      hidden: this.hidden,
      setHidden: (layers: GdsLayer[], hide: boolean) => this.setHidden(layers, hide),
    };
    this.tabs = new Tabs([
      { title: 'Layers', render: () => (this.notice.hidden ? layersPanel(this.layers, this.area, switches) : []) },
      {
        title: 'Cells',
        render: () => (this.notice.hidden ? cellsPanel(this.area, (name) => this.showCell(name)) : []),
      },
    ]);
    this.body = element('main', {}, this.stage.node, splitter(this.tabs.node, 'right'), this.tabs.node);
    this.shortcuts = [
      ...this.stage.shortcuts(),
      { keys: ['n'], help: ['N', 'Hide or show texts'], run: () => texts.click() },
      { keys: ['Escape'], help: ['Esc', 'Clear the ruler'], run: () => this.stage.setRuler(false) },
    ];
  }

  /** A second call replaces the file's content and keeps the camera. */
  read(bytes: Uint8Array): void {
    this.close();
    this.reading = new AbortController();
    this.area = undefined;
    this.cell = undefined;
    this.say(`Reading ${this.file}…`, '');
    this.painter = this.startWorker(bytes);
    this.ask({ kind: 'flatten' });
    const measure = (): void => {
      const measurer = this.startWorker(bytes);
      measurer.addEventListener('message', () => measurer.terminate());
      measurer.postMessage({ kind: 'measure', pdk: this.pdk } satisfies GdsRequest);
    };
    // Not before the painter has read the file: the picture comes first, and a bad file is refused once.
    this.painter.addEventListener('message', ({ data }) => data.kind === 'flattened' && measure(), {
      once: true,
      signal: this.reading.signal,
    });
    onThemeChange(() => this.repaint(), this.reading.signal);
  }

  close(): void {
    this.reading.abort();
    this.picture.forgetRequest();
  }

  say(text: string, tone: '' | 'bad'): void {
    Object.assign(this.notice, { textContent: printable(text), className: `notice ${tone}`, hidden: false });
    this.drawHeading();
    this.tabs.redraw();
  }

  private startWorker(bytes: Uint8Array): Worker {
    const url = URL.createObjectURL(new Blob([GDS_WORKER_SOURCE], { type: 'text/javascript' }));
    const worker = new Worker(url);
    const { signal } = this.reading;
    worker.addEventListener('message', ({ data }) => this.receive(data), { signal });
    worker.addEventListener('error', () => this.say(`${this.file} could not be read in this browser`, 'bad'), {
      signal,
    });
    signal.addEventListener('abort', () => {
      worker.terminate();
      URL.revokeObjectURL(url);
    });
    worker.postMessage({ kind: 'read', bytes, file: this.file } satisfies GdsRequest);
    return worker;
  }

  private ask(request: GdsRequest): void {
    this.painter?.postMessage(request);
  }

  private receive(reply: GdsReply): void {
    if (reply.kind === 'failed') this.say(`${this.file}: ${reply.failure.reason}`, 'bad');
    else if (reply.kind === 'rastered') this.picture.receive(reply.bitmap, reply.request);
    else if (reply.kind === 'flattened') this.showLayers(reply.layers);
    else {
      this.area = reply.area;
      this.tabs.redraw();
    }
  }

  private showLayers(packed: PackedLayer[]): void {
    this.packed = packed;
    this.notice.hidden = true;
    if (this.cell === undefined) {
      this.layers = styleLayers(packed, this.pdk, this.pdkIsChosen);
      this.tabs.redraw();
    }
    this.repaint();
    this.drawHeading();
  }

  private showCell(cell: string | undefined): void {
    this.cell = cell;
    // Until the worker has the new cell, the old layers' indices mean nothing to it.
    this.packed = [];
    this.repaint();
    this.ask({ kind: 'flatten', cell });
    this.stage.fit();
  }

  private setHidden(layers: GdsLayer[], hide: boolean): void {
    for (const layer of layers) this.hidden[hide ? 'add' : 'delete'](layerKey(layer));
    this.repaint();
  }

  private repaint(): void {
    const indices = new Map(this.packed.map((layer, index) => [layerKey(layer), index]));
    const shown = this.layers.flatMap((layer) => {
      const index = indices.get(layerKey(layer));
      return index === undefined || this.hidden.has(layerKey(layer)) ? [] : [{ ...layer, index }];
    });
    this.picture.show(this.packed, shown, this.texts);
    this.stage.refresh();
  }

  private drawHeading(): void {
    const polygons = this.packed.reduce(
      (count, { starts, arrays }) => arrays.reduce((sum, array) => sum + cellCount(array), count + starts.length - 1),
      0,
    );
    const facts = [
      this.cell !== undefined && `cell ${this.cell}`,
      counted(polygons, 'polygon'),
      counted(this.packed.length, 'layer'),
    ];
    const size = this.notice.hidden && element('span', { class: 'size' }, printable(facts.filter(Boolean).join(', ')));
    fill(this.heading, element('h1', {}, printable(this.file)), size);
  }
}

/** Other processes use the same numbers, so one that was not chosen names the layers only if it knows most of them. */
function styleLayers(layers: GdsLayer[], pdk: Pdk, pdkIsChosen: boolean): StyledLayer[] {
  const colours = layerColours(pdk);
  const finishing = (
    isSlit: boolean,
  ): { layer: { name: string; gds: GdsLayer }; colour: string; fillOpacity: number }[] =>
    finishingLayers(pdk)
      .filter(({ purpose }) => (purpose === 'slit') === isSlit)
      .map(({ purpose, of, ...layer }) => ({
        layer,
        colour: colours.get(isSlit ? pdk.roles.outline : of) as string,
        fillOpacity: { fill: 0.15, slit: 1, nofill: 0, pin: 0 }[purpose],
      }));
  const paints = [...finishing(false), ...layerPaints(pdk), ...finishing(true)];
  const order = (layer: GdsLayer): number => paints.findIndex((paint) => layerKey(paint.layer.gds) === layerKey(layer));
  const ours = pdkIsChosen || layers.filter((layer) => order(layer) >= 0).length > 0.75 * layers.length;
  const styled = layers.map(({ layer, datatype }, index) => {
    const paint = ours ? paints[order({ layer, datatype })] : undefined;
    if (paint)
      return {
        layer,
        datatype,
        name: paint.layer.name,
        colour: paint.colour,
        fillOpacity: paint.fillOpacity * NAMED_FILL_SCALE,
      };
    return {
      layer,
      datatype,
      colour: anonymousColour(ours ? index + paints.length : index),
      fillOpacity: ANONYMOUS_FILL_OPACITY,
    };
  });
  return ours ? styled.sort((a, b) => order(a) - order(b)) : styled;
}
