import { statedFigures } from '../../../design/design.js';
import { deviceOf } from '../../../design/devices-of.js';
import { type Figure, figureAt, UNIT_OF_QUANTITY } from '../../../devices/device.js';
import { quantityText } from '../../../document/file/part-values.js';
import type { SavedDesign } from '../../../document/saved.js';
import { groupBy } from '../../../geometry/groups.js';
import { parsePositive } from '../../../input/quantity.js';
import { element, fill } from '../dom.js';
import type { ValueEdit } from './die-edits.js';
import { STEP } from './values-form.js';

/** A figure that parts are drawn for. Parts that share a name in `values` have one together. */
interface DrawnValue {
  label: string;
  figures: ValueEdit['figures'];
  quantity: Figure['quantity'];
  value: number;
  least: number;
  most: number;
}

interface SliderActions {
  /** While a slider is held. With no edit, it has been let go. */
  preview: (edit?: ValueEdit) => void;
  commit: (edit: ValueEdit) => void;
  complain: (error: unknown) => void;
}

const STEPS_EACH_WAY = 100;
const STEP_RATIO = 1.0025;
const DIGITS = 4;

function drawnValues(saved: SavedDesign): DrawnValue[] {
  const all = saved.components.flatMap((component, at) => {
    const { name: part } = component;
    const { drawn, generated } = saved.layout.parts[at];
    const { figures } = deviceOf(saved, component);
    return figures.flatMap(({ name, quantity }, index): DrawnValue[] => {
      const stated = statedFigures(component).get(name);
      if (!stated || drawn === undefined || generated) return [];
      const label = stated.sharedAs ?? (figures.length > 1 ? `${part} ${name}` : part);
      const { nominal, locked, min = 0, max = Infinity } = stated;
      const [least, most] = locked ? [nominal, nominal] : [min, max];
      return [{ label, figures: [{ part, index }], quantity, value: figureAt(drawn, index), least, most }];
    });
  });
  const isShared = ({ label, figures }: DrawnValue): boolean => label !== figures[0].part;
  return [...groupBy(all, (it) => `${isShared(it)} ${it.label}`).values()].map((group) => ({
    ...group[0],
    figures: group.flatMap(({ figures }) => figures),
  }));
}

/** A slider and a box for each value that a saved die is drawn for. The nominal values stay. */
export class Sliders {
  readonly node = element('fieldset', { class: 'values sliders', 'aria-label': 'Drawn values', hidden: true });
  private rows = new Map<string, Row>();

  constructor(private readonly actions: SliderActions) {}

  show(saved: SavedDesign | undefined): void {
    const values = saved ? drawnValues(saved) : [];
    const keyOf = ({ label, figures, quantity }: DrawnValue): string => JSON.stringify([label, figures, quantity]);
    this.node.hidden = values.length === 0;
    if (values.map(keyOf).join() !== [...this.rows.keys()].join()) {
      this.rows = new Map(values.map((value) => [keyOf(value), new Row(value, this.actions)]));
      fill(this.node, ...[...this.rows.values()].flatMap(({ nodes }) => nodes));
    }
    for (const value of values) this.rows.get(keyOf(value))?.show(value);
  }
}

class Row {
  readonly nodes: HTMLElement[];
  private readonly slider: HTMLInputElement;
  private readonly box: HTMLInputElement;
  /** The value at the slider's middle. */
  private middle: number;
  private isHeld = false;
  private isTypedIn = false;

  constructor(
    private drawn: DrawnValue,
    private readonly actions: SliderActions,
  ) {
    const { label, figures } = drawn;
    this.middle = drawn.value;
    this.slider = element('input', { type: 'range', min: -STEPS_EACH_WAY, max: STEPS_EACH_WAY, 'aria-label': label });
    this.box = element('input', { type: 'text', spellcheck: 'false', autocomplete: 'off', 'aria-label': label });
    const title = `The value drawn for ${figures.map(({ part }) => part).join(', ')}`;
    this.nodes = [element('span', { title }, label), this.slider, this.box];
    const slid = (): ValueEdit => this.editFor(this.middle * STEP_RATIO ** this.slider.valueAsNumber);
    this.slider.addEventListener('input', () => {
      this.isHeld = true;
      this.write(slid().value);
      actions.preview(slid());
    });
    // A slider that is let go where it was taken up sends no change.
    for (const type of ['change', 'pointerup', 'pointercancel', 'blur'])
      this.slider.addEventListener(type, () => {
        if (!this.isHeld) return;
        const edit = slid();
        this.isHeld = false;
        if (this.slider.valueAsNumber !== this.stepsTo(this.drawn.value)) actions.commit(edit);
        actions.preview();
      });
    this.box.addEventListener('input', () => (this.isTypedIn = true));
    this.box.addEventListener('change', () => this.enter());
    this.box.addEventListener('keydown', (event) => {
      const power = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      if (!power) return;
      event.preventDefault();
      this.isTypedIn = false;
      actions.commit(this.editFor(this.drawn.value * (event.shiftKey ? STEP.withShift : STEP.plain) ** power));
    });
  }

  show(drawn: DrawnValue): void {
    if (this.isHeld) return;
    this.drawn = drawn;
    if (Math.abs(this.stepsTo(drawn.value)) >= STEPS_EACH_WAY) this.middle = drawn.value;
    this.slider.valueAsNumber = this.stepsTo(drawn.value);
    this.slider.disabled = this.box.disabled = drawn.least === drawn.most;
    this.slider.title = this.box.title = this.box.disabled ? 'The design locks this value' : '';
    if (!this.isTypedIn) this.write(drawn.value);
  }

  private enter(): void {
    if (!this.isTypedIn) return;
    this.isTypedIn = false;
    try {
      const value = parsePositive(this.box.value, this.drawn.quantity);
      this.actions.commit({ kind: 'value', figures: this.drawn.figures, value });
    } catch (error) {
      this.actions.complain(error);
      this.write(this.drawn.value);
    }
  }

  private stepsTo(value: number): number {
    return Math.round(Math.log(value / this.middle) / Math.log(STEP_RATIO));
  }

  private editFor(value: number): ValueEdit {
    const { figures, least, most } = this.drawn;
    return { kind: 'value', figures, value: Math.min(Math.max(Number(value.toPrecision(DIGITS)), least), most) };
  }

  private write(value: number): void {
    this.box.value = quantityText(value, UNIT_OF_QUANTITY[this.drawn.quantity], DIGITS);
    this.slider.setAttribute('aria-valuetext', this.box.value);
  }
}
