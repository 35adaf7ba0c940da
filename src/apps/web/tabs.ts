import { button, type Child, element, fill } from './dom.js';

export interface Tab {
  title: string;
  /** Called each time the tab is shown. The signal aborts when its content is thrown away. */
  render: (signal: AbortSignal) => Child[];
}

/** Only the open tab is drawn, so that a new layout costs no more than what is on the screen. */
export class Tabs {
  readonly node: HTMLElement;
  private readonly buttons: HTMLButtonElement[];
  private readonly panel = element('div', { class: 'panel', role: 'tabpanel', tabindex: 0 });
  private current = 0;
  private content = new AbortController();

  constructor(private readonly tabs: Tab[]) {
    this.buttons = tabs.map(({ title }) => button(title, () => this.open(title), { role: 'tab' }));
    const list = element('div', { role: 'tablist' }, ...this.buttons);
    list.addEventListener('keydown', ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (!step) return;
      this.open(tabs[(this.current + step + tabs.length) % tabs.length].title);
      this.buttons[this.current].focus();
    });
    this.node = element('aside', { class: 'tabs' }, list, this.panel);
  }

  open(title: string): void {
    this.current = this.tabs.findIndex((tab) => tab.title === title);
    this.node.hidden = false;
    this.redraw();
    this.panel.scrollTop = 0;
  }

  isOpen(title: string): boolean {
    return !this.node.hidden && this.tabs[this.current].title === title;
  }

  redraw(): void {
    this.content.abort();
    this.content = new AbortController();
    for (const [index, node] of this.buttons.entries()) {
      node.setAttribute('aria-selected', `${index === this.current}`);
      node.tabIndex = index === this.current ? 0 : -1;
    }
    const { title, render } = this.tabs[this.current];
    this.panel.setAttribute('aria-label', title);
    fill(this.panel, ...render(this.content.signal));
  }
}
