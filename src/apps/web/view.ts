import { button, type Child, element, fill } from './dom.js';
import { runShortcut, type Shortcut, showHelp } from './keys.js';
import { followSystemTheme, switchTheme } from './theme.js';

/** What fills the window: a die, a workbench or a GDSII file. */
export interface View {
  /** Shown at the left of the page's header. */
  heading: HTMLElement;
  actions: Child[];
  body: HTMLElement;
  shortcuts: Shortcut[];
  /** Offered each dropped file first. Returns whether the view has a use for it. */
  takeFile?: (file: File) => boolean;
}

/** The page's header and keys. A view that is replaced stays as it was, so it can be shown again. */
export class Page {
  private view?: View;

  /** A `banner` is shown above every view. */
  constructor(private readonly banner?: HTMLElement) {
    // It comes in the body, after the notice for a file that was cut short, and the body is about to be replaced.
    document.head.append(...document.querySelectorAll('#styles'));
    followSystemTheme();
    document.addEventListener('keydown', (event) => runShortcut(event, this.shortcuts()));
  }

  show(view: View): void {
    this.view = view;
    const actions = element(
      'div',
      { class: 'actions' },
      ...view.actions,
      button('◐', switchTheme, { class: 'quiet', 'aria-label': 'Light or dark', title: 'Light or dark (T)' }),
      button('?', () => showHelp(this.shortcuts()), { class: 'quiet', 'aria-label': 'Keys', title: 'Keys (?)' }),
    );
    fill(document.body, element('header', {}, view.heading, actions), this.banner, view.body);
  }

  private shortcuts(): Shortcut[] {
    return [
      ...(this.view?.shortcuts ?? []),
      { keys: ['t'], help: ['T', 'Light or dark'], run: switchTheme },
      { keys: ['?'], help: ['?', 'This list'], run: () => showHelp(this.shortcuts()) },
    ];
  }
}
