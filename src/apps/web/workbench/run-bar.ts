import type { Progress } from '../../../flow/result.js';
import { button, element } from '../dom.js';

interface RunActions {
  extract: () => void;
  tune: () => void;
  cancel: () => void;
}

/** The buttons that start the slow stages, and the progress of whatever runs. */
export class RunBar {
  readonly node: HTMLElement;
  private readonly extract: HTMLButtonElement;
  private readonly tune: HTMLButtonElement;
  private readonly cancel: HTMLButtonElement;
  private readonly status = element('span', { class: 'run-status', role: 'status' });
  private readonly bar = element('progress', { max: 1, 'aria-label': 'Progress' });

  constructor(actions: RunActions) {
    this.extract = button('Extract', actions.extract, { title: 'Simulate the die as drawn' });
    this.tune = button('Tune', actions.tune);
    this.cancel = button('Cancel', actions.cancel, { class: 'cancel' });
    this.node = element('div', { class: 'run-bar' }, this.extract, this.tune, this.status, this.cancel, this.bar);
  }

  /** A draft is overtaken by Extract or Tune, so they stay enabled while it runs. */
  showBusy({ message, fraction }: Progress, isDraft: boolean): void {
    this.node.setAttribute('aria-busy', 'true');
    Object.assign(this.status, { textContent: message, title: message });
    this.bar.value = fraction;
    this.bar.hidden = this.cancel.hidden = false;
    if (!isDraft) this.extract.disabled = this.tune.disabled = true;
  }

  showIdle(message: string, hasGoals: boolean): void {
    this.node.setAttribute('aria-busy', 'false');
    Object.assign(this.status, { textContent: message, title: message });
    this.bar.hidden = this.cancel.hidden = true;
    this.extract.disabled = false;
    this.tune.disabled = !hasGoals;
    this.tune.title = hasGoals ? 'Adjust the parts until the simulated die meets its goals' : 'The design has no goals';
  }
}
