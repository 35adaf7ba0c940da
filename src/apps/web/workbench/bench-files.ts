import { InputError } from '../../../base/errors.js';
import { refuseOversizedText } from '../../../input/limits.js';
import { decodeText } from '../../../input/text.js';
import type { DesignSource } from '../../node/view-source.js';
import { button, type Child, download, element, fill } from '../dom.js';
import { DesignFile, type SaveToDisk } from './design-file.js';
import { Editor } from './editor.js';
import { meaningOf } from './meaning.js';
import { topMapOf } from './yaml-edit.js';

interface FileActions {
  /** Something that a build reads may have changed. */
  changed: () => void;
  keep: () => void;
  undo: () => void;
  /** Runs once the edits under way are in the text. */
  afterEdits: (act: () => void) => void;
  saveToDisk: SaveToDisk;
}

/** A layout file that is only in the page: a die that was tuned, kept or dropped here. */
interface KeptLayout {
  file: string;
  editor: Editor;
  /** As it was last downloaded, or dropped. */
  savedText?: string;
  /** What the opened file said when the die was kept. */
  openedMeaning: string;
}

/** Well formed or not. */
function isLayoutText(text: string): boolean {
  return text.includes('layoutVersion') && (topMapOf(text)?.has('layoutVersion') ?? /^\W*layoutVersion/m.test(text));
}

/** The file that was opened and the die that is kept beside it, with their tabs, banners and buttons. */
export class BenchFiles {
  readonly opened: DesignFile;
  readonly toolbars: HTMLElement[];
  readonly banner = element('div', { class: 'banner', role: 'status', hidden: true });
  readonly editors = element('div', { class: 'editor' });
  /** For a kept die's download. It follows the die's name and verdict. */
  layoutName?: string;
  private readonly tabs = element('div', { class: 'file-tabs' });
  private readonly keepButton = button('', () => (this.kept ? this.drop() : this.actions.keep()));
  private readonly downloadButton = button('', () => this.download());
  private readonly diskButton = button('Save to disk', () => this.save());
  private kept?: KeptLayout;
  /** A die that was dropped can be brought back until another is kept. */
  private dropped?: KeptLayout;
  private showsOpened = true;

  constructor(
    source: DesignSource,
    private readonly actions: FileActions,
  ) {
    this.opened = new DesignFile(source, actions.changed, () => this.draw());
    const history = [
      button('Undo', actions.undo, { title: 'Undo (Ctrl+Z)' }),
      button('Redo', () => this.visible.redo(), { title: 'Redo (Ctrl+Y)' }),
    ];
    this.toolbars = [
      element('div', { class: 'toolbar' }, this.tabs, this.keepButton),
      element(
        'div',
        { class: 'toolbar' },
        ...history,
        element('span', { class: 'file' }),
        this.downloadButton,
        this.diskButton,
      ),
    ];
    this.editors.append(this.opened.editor.node);
    this.draw();
    addEventListener('beforeunload', (event) => {
      if (this.opened.hasUnsavedWork() || (this.kept && isUnsaved(this.kept))) event.preventDefault();
    });
  }

  /** Of the text that is drawn. */
  get editor(): Editor {
    return (this.kept ?? this.opened).editor;
  }

  get visible(): Editor {
    return this.showsOpened ? this.opened.editor : this.editor;
  }

  /** Whether the text that is drawn is a layout file. */
  get isLayout(): boolean {
    return this.kept !== undefined || (this.opened.isYaml && isLayoutText(this.opened.editor.text));
  }

  /** What to build. A kept die finds its PDK and its ports' files where the opened file does. */
  source(): DesignSource {
    const source = this.opened.source();
    if (!this.kept) return source;
    const { file, editor } = this.kept;
    const included = source.included.map((entry) => (entry.from === source.file ? { ...entry, from: file } : entry));
    return { ...source, file, text: editor.text, included };
  }

  /** The same for two sources that give the same die. */
  key(): string {
    const { text, file, pdks, chosenPdk, included } = this.source();
    return JSON.stringify([meaningOf(text, file), pdks, chosenPdk, included]);
  }

  /** One step of undo. A die that comes from a design is kept as `file`. */
  writeLayout(text: string, file: string): void {
    if (this.isLayout) this.editor.replace(text);
    else this.keep(text, file);
    this.showDrawnText();
  }

  /** Takes a layout file from the user's computer in place of the die that is shown. */
  async open(file: File): Promise<void> {
    refuseOversizedText(file.size, file.name);
    const bytes = await file.arrayBuffer().catch(() => {
      throw new InputError(`${file.name} is not a file that can be read`);
    });
    const text = decodeText(new Uint8Array(bytes), file.name);
    if (!isLayoutText(text)) throw new InputError(`${file.name} is no layout file. Open a design with ipd view.`);
    const wouldLoseWork = this.kept && isUnsaved(this.kept) && this.kept.editor.text !== text;
    if (wouldLoseWork)
      throw new InputError(`${file.name} was not opened: first save the die that is shown, or drop it.`);
    this.keep(text, file.name).savedText = text;
    this.showDrawnText();
    this.actions.changed();
  }

  showDrawnText(): void {
    this.showsOpened = !this.kept;
    this.draw();
  }

  /** To disk if the visible text came from there, and otherwise as a download. */
  save(): void {
    if (this.showsOpened) this.actions.afterEdits(() => this.opened.saveToDisk(this.actions.saveToDisk));
    else this.download();
  }

  /** Tells that the drawn text has been downloaded by other means. */
  noteDownload(): void {
    if (this.kept) this.kept.savedText = this.kept.editor.text;
    else if (this.isLayout) this.opened.noteDownload();
    this.draw();
  }

  private download(): void {
    const kept = this.showsOpened ? undefined : this.kept;
    this.actions.afterEdits(() => {
      if (!kept) return this.opened.download();
      download(this.layoutName ?? kept.file, kept.editor.text);
      this.noteDownload();
    });
  }

  private keep(text: string, file: string): KeptLayout {
    (this.kept ?? this.dropped)?.editor.destroy();
    const editor = new Editor(text, true, () => {
      this.draw();
      this.actions.changed();
    });
    this.editors.append(editor.node);
    this.kept = { file, editor, openedMeaning: this.openedMeaning() };
    this.dropped = this.layoutName = undefined;
    return this.kept;
  }

  /** Or brings back the die that was dropped. */
  private drop(): void {
    [this.kept, this.dropped] = [this.dropped, this.kept];
    this.showDrawnText();
    this.actions.changed();
  }

  private openedMeaning(): string {
    const { text, file } = this.opened.source();
    return meaningOf(text, file);
  }

  private draw(): void {
    const { opened, kept, dropped, showsOpened } = this;
    const { file } = opened.source();
    const tab = (name: string, mark: string | false, isOpened: boolean): HTMLElement => {
      const label = [element('b', {}, name), mark && element('span', { class: 'caution' }, mark)];
      if (!kept) return element('span', { class: 'file', title: name }, ...label);
      const show = (): void => {
        this.showsOpened = isOpened;
        this.draw();
        this.tabs.querySelector<HTMLElement>('[aria-pressed=true]')?.focus();
      };
      const node = button('', show, { class: 'file', title: name, 'aria-pressed': `${isOpened === showsOpened}` });
      fill(node, ...label);
      return node;
    };
    fill(
      this.tabs,
      tab(file, opened.isEdited() && 'edited', true),
      kept && tab(kept.file, isUnsaved(kept) && 'unsaved', false),
    );
    for (const { editor } of [opened, kept, dropped].filter((it) => it !== undefined))
      editor.node.hidden = editor !== this.visible;
    Object.assign(this.keepButton, {
      textContent: kept ? 'Drop die' : 'Keep die',
      title: kept ? `Go back to ${file}` : 'Edit this very die, in which each edit changes only what it touches',
      hidden: !kept && this.isLayout,
    });
    Object.assign(this.downloadButton, {
      textContent: showsOpened && !isLayoutText(opened.editor.text) ? 'Save design' : 'Save layout',
      title: `Download this text, with its comments${showsOpened ? '' : ' (Ctrl+S)'}`,
    });
    Object.assign(this.diskButton, { hidden: !showsOpened, title: `Write ${file} where it was opened (Ctrl+S)` });
    const news = this.news(file);
    this.banner.hidden = !news;
    fill(this.banner, element('div', {}, ...(news ?? [])));
  }

  private news(file: string): Child[] | undefined {
    const { kept, dropped } = this;
    if (kept && kept.openedMeaning !== this.openedMeaning())
      return [`${file} has changed, and the kept die does not follow it. Edit ${kept.file}, or drop the die.`];
    if (dropped && isUnsaved(dropped))
      return [`${dropped.file} was dropped unsaved. `, button('Bring it back', () => this.drop(), { class: 'link' })];
    return undefined;
  }
}

function isUnsaved({ editor, savedText }: KeptLayout): boolean {
  return editor.text !== savedText;
}
