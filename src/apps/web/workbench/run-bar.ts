import type { Progress } from '../../../flow/result.js';
import { button, element } from '../dom.js';

interface RunActions {
  extract: () => void;
  tune: () => void;
  cancel: () => void;
  redraw: () => void;
}

interface IdleState {
  hasGoals: boolean;
  isLayout: boolean;
  canRedraw: boolean;
}

/** The buttons that start the slow stages, and the progress of whatever runs. */
export class RunBar {
  readonly node: HTMLElement;
  private readonly extract: HTMLButtonElement;
  private readonly tune: HTMLButtonElement;
  private readonly cancel: HTMLButtonElement;
  private readonly redraw: HTMLButtonElement;
  private readonly background = element('div', { class: 'run-background', hidden: true });
  private readonly status = element('span', { class: 'run-status', role: 'status' });
  private readonly bar = element('progress', { max: 1, 'aria-label': 'Progress' });

  constructor(actions: RunActions) {
    this.extract = button('Extract', actions.extract, { title: 'Simulate the die as drawn' });
    this.tune = button('Tune', actions.tune);
    this.cancel = button('Cancel', actions.cancel, { class: 'cancel' });
    this.redraw = button('Redraw', actions.redraw, { title: 'Draw and check the text as it stands', hidden: true });
    const { background, extract, tune, status, redraw, cancel, bar } = this;
    this.node = element('div', { class: 'run-bar' }, background, extract, tune, status, redraw, cancel, bar);
  }

  /** A draft is overtaken by Extract or Tune, so they stay enabled while it runs. */
  showBusy({ message, fraction }: Progress, isDraft: boolean): void {
    this.node.setAttribute('aria-busy', 'true');
    Object.assign(this.status, { textContent: message, title: message });
    this.bar.value = fraction;
    this.bar.hidden = this.cancel.hidden = false;
    this.redraw.hidden = true;
    if (!isDraft) this.extract.disabled = this.tune.disabled = true;
  }

  showIdle(message: string, { hasGoals, isLayout, canRedraw }: IdleState): void {
    this.node.setAttribute('aria-busy', 'false');
    Object.assign(this.status, { textContent: message, title: message });
    this.bar.hidden = this.cancel.hidden = true;
    this.extract.disabled = false;
    this.tune.disabled = !hasGoals;
    this.redraw.hidden = !canRedraw;
    this.tune.textContent = isLayout ? 'Retune' : 'Tune';
    const how = isLayout ? 'Resize the parts where they stand' : 'Adjust and place the parts';
    this.tune.title = hasGoals ? `${how} until the simulated die meets its goals` : 'The design has no goals';
  }

  /** Work that holds nothing up. */
  showBackground(message: string, isBusy: boolean): void {
    this.background.setAttribute('aria-busy', `${isBusy}`);
    Object.assign(this.background, { textContent: message, hidden: message === '' });
  }
}
