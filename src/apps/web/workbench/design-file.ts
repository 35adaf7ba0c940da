import { isSpice } from '../../../design/spice/statements.js';
import { counted } from '../../../report/numbers.js';
import type { DesignSource } from '../../node/view-source.js';
import { button, download, element, fill } from '../dom.js';
import { Editor } from './editor.js';
import { decided, isUndecided, type Merged, mergeTexts, type Region, regionsOf } from './merge.js';

/** Writes `text` over the file if that still holds `base`. Returns why not, if it did not. */
export type SaveToDisk = (base: string, text: string) => Promise<string | undefined>;

/** The text of the file that was opened, and how it stands to that file on disk. */
export class DesignFile {
  readonly editor: Editor;
  readonly isYaml: boolean;
  readonly banner = element('div', { class: 'banner', role: 'status', hidden: true });
  /** What the text was edited from. It differs from the disk's text only where a clash is still to be decided. */
  private base: string;
  private downloaded?: string;
  /** On its way to the disk. */
  private sent?: string;
  private saving = Promise.resolve();
  private news?: string;
  private wasMerged = false;

  constructor(
    private disk: DesignSource,
    onChange: () => void,
    private readonly onDraw: () => void,
  ) {
    this.base = disk.text;
    this.isYaml = !isSpice(disk.text, disk.file);
    this.editor = new Editor(disk.text, this.isYaml, () => {
      this.draw();
      onChange();
    });
  }

  /** What to build. */
  source(): DesignSource {
    return { ...this.disk, text: this.editor.text };
  }

  /** Takes in a change on disk, merged with any unsaved edits. */
  reload(disk: DesignSource): void {
    const hasChanged = disk.text !== this.disk.text;
    this.disk = disk;
    this.news = undefined;
    if (hasChanged) {
      // What the page saved, or a download that was put in the file's place, holds nothing that the page has not had.
      const isOurs = disk.text === this.downloaded || disk.text === this.sent;
      const merged = mergeTexts(isOurs ? disk.text : this.base, this.editor.text, disk.text);
      this.downloaded = undefined;
      this.wasMerged = !isOurs && merged.text !== disk.text;
      this.take(merged);
    } else this.draw();
  }

  say(news: string): void {
    this.news = news;
    this.draw();
  }

  /** With the line ends that the file had. */
  download(): void {
    this.noteDownload();
    download(this.disk.file, this.editor.text.replaceAll('\n', this.disk.lineEnd));
  }

  noteDownload(): void {
    this.downloaded = this.editor.text;
  }

  /** One at a time, since each starts from what the one before wrote. */
  saveToDisk(save: SaveToDisk): void {
    this.saving = this.saving.then(async () => {
      const { text } = this.editor;
      this.sent = text;
      const reason = this.regions().some(isUndecided)
        ? 'it has changed on disk, so first choose a side of each clash'
        : await save(this.disk.text, text);
      if (reason) this.say(`${this.disk.file} was not saved: ${reason}. Your text is still here.`);
      else this.reload({ ...this.disk, text });
      this.sent = undefined;
    });
  }

  isEdited(): boolean {
    return this.editor.text !== this.disk.text;
  }

  hasUnsavedWork(): boolean {
    return this.isEdited() && this.editor.text !== this.downloaded;
  }

  private regions(): Region[] {
    return this.base === this.disk.text ? [] : regionsOf(this.base, this.editor.text, this.disk.text);
  }

  private take({ text, base }: Merged): void {
    this.base = base;
    this.editor.replace(text);
    this.draw();
  }

  private draw(): void {
    if (!this.isEdited()) [this.base, this.wasMerged] = [this.disk.text, false];
    this.drawBanner();
    this.onDraw();
  }

  /** A clash stays until it is decided, through later edits and reloads. */
  private drawBanner(): void {
    const regions = this.regions();
    const clashes = regions.filter(isUndecided);
    const outcome =
      clashes.length > 0
        ? `Your unsaved edits were kept in ${counted(clashes.length, 'place')} where the two clash: choose below.`
        : this.wasMerged && 'Your unsaved edits were merged with it.';
    const useDisk = (): void => this.take({ text: this.disk.text, base: this.disk.text });
    const dismiss = (): void => {
      [this.news, this.wasMerged] = [undefined, false];
      this.draw();
    };
    this.banner.hidden = !this.news && !outcome;
    fill(
      this.banner,
      element(
        'div',
        {},
        this.news && element('div', {}, this.news),
        outcome && `The file changed on disk. ${outcome} `,
        outcome && button('Use the file on disk', useDisk, { class: 'link' }),
        ...clashes.map((clash) => this.clashNode(clash, regions)),
      ),
      clashes.length === 0 && button('×', dismiss, { class: 'quiet', 'aria-label': 'Dismiss' }),
    );
  }

  private clashNode(clash: Region, regions: Region[]): HTMLElement {
    const side = (label: string, choice: string, lines: string[]): HTMLElement[] => [
      element('span', {}, label),
      lines.length > 0 ? element('pre', {}, lines.join('\n')) : element('i', {}, 'removed'),
      button(choice, () => this.take(decided(regions, (region) => (region === clash ? lines : undefined)))),
    ];
    const line = regions.slice(0, regions.indexOf(clash)).reduce((sum, { mine }) => sum + mine.length, 1);
    return element(
      'div',
      { class: 'clash' },
      button(`Line ${line}`, () => this.editor.goTo(line), { class: 'link' }),
      ...side('Yours', 'Keep yours', clash.mine),
      ...side('On disk', 'Take this', clash.theirs),
    );
  }
}
