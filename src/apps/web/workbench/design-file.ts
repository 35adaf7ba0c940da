import { isSpice } from '../../../design/spice/statements.js';
import { counted } from '../../../report/numbers.js';
import type { DesignSource } from '../../node/view-source.js';
import { button, type Child, download, element, fill } from '../dom.js';
import { Editor } from './editor.js';
import { mergeTexts } from './merge.js';

/** The text being edited, and how it stands to the file on disk, which the page never writes. */
export class DesignFile {
  readonly editor: Editor;
  readonly isYaml: boolean;
  readonly title = element('span', { class: 'file' });
  readonly banner = element('div', { class: 'banner', role: 'status', hidden: true });
  private downloaded?: string;

  constructor(
    private disk: DesignSource,
    onChange: () => void,
  ) {
    this.isYaml = !isSpice(disk.text, disk.file);
    this.editor = new Editor(disk.text, this.isYaml, () => {
      this.drawTitle();
      onChange();
    });
    this.drawTitle();
    addEventListener('beforeunload', (event) => {
      if (this.isEdited() && this.editor.text !== this.downloaded) event.preventDefault();
    });
  }

  /** What to build. */
  source(): DesignSource {
    return { ...this.disk, text: this.editor.text };
  }

  /** Takes in a change on disk. Unsaved edits are merged with it, and win where the two clash. */
  reload(disk: DesignSource): void {
    const [before, now] = [this.disk.text, disk.text];
    const { text, clashes } = mergeTexts(before, this.editor.text, now);
    this.disk = disk;
    this.editor.replace(text);
    this.drawTitle();
    this.say(undefined);
    if (text === now || before === now) return;
    const useDisk = (): void => {
      this.editor.replace(this.disk.text);
      this.say(undefined);
    };
    const outcome =
      clashes > 0
        ? `Your unsaved edits were kept in ${counted(clashes, 'place')} where the two differ.`
        : 'Your unsaved edits were merged with it.';
    this.say(`The file changed on disk. ${outcome} `, button('Use the file on disk', useDisk, { class: 'link' }));
  }

  say(text: string | undefined, action?: Child): void {
    this.banner.hidden = text === undefined;
    fill(
      this.banner,
      element('span', {}, text, action),
      button('×', () => this.say(undefined), { class: 'quiet', 'aria-label': 'Dismiss' }),
    );
  }

  /** With the line ends that the file had. */
  save(): void {
    this.downloaded = this.editor.text;
    download(this.disk.file, this.downloaded.replaceAll('\n', this.disk.lineEnd));
  }

  private isEdited(): boolean {
    return this.editor.text !== this.disk.text;
  }

  private drawTitle(): void {
    fill(
      this.title,
      element('b', {}, this.disk.file),
      this.isEdited() && element('span', { class: 'caution' }, 'edited'),
    );
  }
}
