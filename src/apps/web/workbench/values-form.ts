import { element, fill } from '../dom.js';
import { type Field, stepped } from './design-edits.js';

export const STEP = { plain: 1.01, withShift: 1.1 };
const LONGEST_SHORT_LABEL = 10;

/** A box for each quantity of the design. The text is the only state: the form reads from it and writes to it. */
export class ValuesForm {
  readonly node = element('fieldset', { class: 'values', 'aria-label': 'Values' });
  private inputs: HTMLInputElement[] = [];
  private paths = '';

  constructor(private readonly onEdit: (path: string[], written: string) => void) {}

  hide(): void {
    this.node.hidden = true;
  }

  /** With no fields, as while the text is not well formed, the last ones stay but cannot be edited. */
  show(fields: Field[] | undefined): void {
    this.node.disabled = !fields;
    this.node.hidden = !fields && this.inputs.length === 0;
    if (!fields) return;
    const paths = JSON.stringify(fields.map(({ path }) => path));
    if (paths !== this.paths) {
      // The box being typed in keeps the focus, or the next keys would be taken as shortcuts.
      const focused = this.inputs.find((input) => input === document.activeElement);
      this.paths = paths;
      this.inputs = fields.map((field) =>
        focused?.name === JSON.stringify(field.path) ? focused : this.inputFor(field),
      );
      fill(
        this.node,
        ...fields.map(({ label }, index) =>
          element(
            'label',
            { class: label.length > LONGEST_SHORT_LABEL && 'long' },
            element('span', {}, label),
            this.inputs[index],
          ),
        ),
      );
      focused?.focus();
    }
    for (const [index, input] of this.inputs.entries()) {
      const typed = input.value.trim();
      const beingTyped = input === document.activeElement && (typed === '' || typed === fields[index].written);
      if (!beingTyped) input.value = fields[index].written;
    }
  }

  private inputFor({ path }: Field): HTMLInputElement {
    const input = element('input', {
      type: 'text',
      name: JSON.stringify(path),
      spellcheck: 'false',
      autocomplete: 'off',
    });
    input.addEventListener('input', () => this.onEdit(path, input.value.trim()));
    input.addEventListener('keydown', (event) => {
      const power = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      const next = power && stepped(input.value.trim(), (event.shiftKey ? STEP.withShift : STEP.plain) ** power);
      if (!next) return;
      event.preventDefault();
      input.value = next;
      this.onEdit(path, next);
    });
    return input;
  }
}
