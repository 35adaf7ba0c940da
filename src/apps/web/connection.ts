import type { ServedSource } from '../node/view-server.js';
import { element } from './dom.js';

const RETRY_MS = 1000;

/** A served page's link with `ipd view`. It says when the server has gone, and takes up with the next for the same file. */
export class Connection {
  readonly node = element('div', { class: 'banner connection', role: 'status', hidden: true });
  private fileId?: string;

  /** `onSource` is told at first, after each change on disk, and after each new start of the server. */
  constructor(private readonly onSource: (source: ServedSource) => void) {
    this.listen();
  }

  /** Writes the served file, if it still holds `base`. Returns why not, if it was not written. */
  async save(base: string, text: string): Promise<string | undefined> {
    try {
      const response = await fetch('save', {
        method: 'PUT',
        body: JSON.stringify({ fileId: this.fileId, base, text }),
      });
      return response.ok ? undefined : (await response.text()).trim();
    } catch {
      return 'ipd view does not answer';
    }
  }

  private listen(): void {
    const events = new EventSource('events');
    events.addEventListener('message', ({ data }) => {
      const source: ServedSource = JSON.parse(data);
      this.fileId ??= source.fileId;
      if (source.fileId !== this.fileId)
        return this.say('ipd view now shows another file, which this page does not follow. Reload the page to see it.');
      this.node.hidden = true;
      this.onSource(source);
    });
    // A browser's own retries end for good at some failures, and slow down at others.
    events.addEventListener('error', () => {
      events.close();
      this.say(
        'ipd view has stopped, so this page no longer follows the file on disk. It will when ipd view is started again.',
      );
      setTimeout(() => this.listen(), RETRY_MS);
    });
  }

  /** The same text is not set again, or a screen reader would repeat it at each retry. */
  private say(text: string): void {
    if (this.node.textContent !== text) this.node.textContent = text;
    this.node.hidden = false;
  }
}
