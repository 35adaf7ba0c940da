import type { GdsSource } from '../../node/view-source.js';
import type { Page } from '../view.js';
import { offerGdsFiles } from './drop.js';
import { GdsView } from './gds-view.js';

/** The page of a GDSII file that `ipd view` serves. Of the file and those that its flags name, it takes up what has changed. */
export class ServedGds {
  readonly view: GdsView;
  private readonly fetched = new Map<string, Uint8Array>();
  private checkedWith = '';

  constructor(
    page: Page,
    private source: GdsSource,
  ) {
    const pdk = () => ({ pdk: this.source.pdk, isChosen: this.source.pdkIsChosen });
    this.view = new GdsView(source.file, pdk());
    offerGdsFiles(page, this.view, pdk, () => this.view.layout);
    page.show(this.view);
    if (source.design || source.markers || source.diff) this.view.tabs.open('Checks');
  }

  async update(source: GdsSource): Promise<void> {
    const { view } = this;
    const { pdk, pdkIsChosen, design, markers, diff } = source;
    this.source = source;
    const before = this.fetched.get('file');
    const bytes = await this.fetchIfChanged('file');
    if (bytes && before) view.review.doubtReport();
    if (bytes || !view.layout) view.read(this.fetched.get('file') as Uint8Array);
    const checkedWith = JSON.stringify([pdk, pdkIsChosen, design]);
    if (checkedWith !== this.checkedWith) view.review.setServed({ pdk, isChosen: pdkIsChosen }, design);
    this.checkedWith = checkedWith;
    const refusals: string[] = [];
    for (const [kind, route, file] of [
      ['report', 'markers', markers],
      ['diff', 'diff', diff],
    ] as const) {
      try {
        const changed = file && (await this.fetchIfChanged(route));
        if (changed) view.review.setCompanion(kind, { file, bytes: changed });
      } catch (reason) {
        // A deck may delete its report before it writes the next.
        this.fetched.delete(route);
        view.review.setCompanion(kind, undefined);
        refusals.push(`${reason}`);
      }
    }
    view.review.addTexts([], refusals);
  }

  private async fetchIfChanged(route: string): Promise<Uint8Array | undefined> {
    const response = await fetch(route);
    if (!response.ok) throw await response.text();
    const [before, bytes] = [this.fetched.get(route), new Uint8Array(await response.arrayBuffer())];
    if (before?.length === bytes.length && before.every((byte, at) => byte === bytes[at])) return undefined;
    this.fetched.set(route, bytes);
    return bytes;
  }
}
