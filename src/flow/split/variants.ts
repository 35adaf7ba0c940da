// From `--vary C3=-4%,0,4%` to the designs of a split.
import { InputError } from '../../base/errors.js';
import { type Component, figureFields, statedFigures } from '../../design/design.js';
import { deviceOf } from '../../design/devices-of.js';
import { type Figure, figureAt, mapFigures } from '../../devices/device.js';
import type { SavedDesign } from '../../document/saved.js';
import { suggestion } from '../../input/nearest.js';
import { parsePositive, parseQuantity } from '../../input/quantity.js';
import { within } from '../../input/scalars.js';

/** One figure of one part's value. */
interface Varied {
  part: string;
  index: number;
  figure: Figure;
}

/** A share of the drawn value to add to it, or the value to draw. */
interface Level {
  text: string;
  change: { by: number } | { to: number };
}

export interface Factor {
  name: string;
  varied: Varied[];
  levels: Level[];
}

export interface Variant {
  mark: string;
  /** For each factor, as it was given. */
  levels: string[];
  design: SavedDesign;
}

/** Without I and O, which read as digits. */
const LETTERS = 'ABCDEFGHJKLMNPQRSTUVWXYZ';
const MOST_VARIANTS = 99;

export function parseFactors(texts: string[], design: SavedDesign): Factor[] {
  const factors = texts.map((text) => within(undefined, `--vary ${text}`, () => parseFactor(text, design)));
  const all = factors.flatMap(({ varied }) => varied);
  const twice = all.find((a, at) => all.findIndex((b) => a.part === b.part && a.index === b.index) < at);
  if (twice) throw new InputError(`--vary: ${twice.part} is varied twice`);
  const count = factors.reduce((product, { levels }) => product * levels.length, 1);
  if (count > MOST_VARIANTS)
    throw new InputError(`--vary: that makes ${count} dies, past the limit of ${MOST_VARIANTS}`);
  return factors;
}

function parseFactor(text: string, design: SavedDesign): Factor {
  const equals = text.lastIndexOf('=');
  const [name, list] = [text.slice(0, equals).trim(), text.slice(equals + 1)];
  if (equals < 1 || list.trim() === '') throw new InputError('give a name and its values, such as C3=-4%,0,4%');
  const varied = figuresNamed(name, design);
  const levels = list.split(',').map((item) => levelOf(item.trim(), varied));
  const keys = levels.map(({ change }) => JSON.stringify(change));
  const repeated = levels.find((_, at) => keys.indexOf(keys[at]) < at);
  if (repeated) throw new InputError(`${repeated.text} is given twice`);
  return { name, varied, levels };
}

/** A name of `values` stands for every part that shares it. A part's own name stands for it alone. */
function figuresNamed(name: string, design: SavedDesign): Varied[] {
  const uses = design.components.flatMap((component) =>
    [...statedFigures(component)].map(([slot, { sharedAs }], index) => ({
      part: component.name,
      index,
      figure: deviceOf(design, component).figures[index],
      sharedAs,
      ownName: slot === 'value' ? component.name : `${component.name}.${slot}`,
    })),
  );
  const found = [
    uses.filter(({ sharedAs }) => sharedAs === name),
    uses.filter(({ ownName }) => ownName === name),
    uses.filter(({ part, figure }) => part === name && figure.quantity !== 'number'),
  ].find((some) => some.length > 0);
  if (found) return found;
  if (design.components.some((component) => component.name === name))
    throw new InputError(`${name} has no value to vary: its dimensions define it`);
  const names = [...new Set(uses.flatMap(({ sharedAs, ownName }) => [sharedAs ?? [], ownName].flat()))];
  throw new InputError(`the die has no part or value "${name}"${suggestion(name, names)}`);
}

function levelOf(text: string, varied: Varied[]): Level {
  if (text === '') throw new InputError('a value is empty; write decimals with a point');
  if (text.includes('%') || /^[+-]?0+(\.0*)?$/.test(text)) {
    const by = text.includes('%') ? parseQuantity(text, 'fraction') + 0 : 0;
    if (by <= -1) throw new InputError(`${text} leaves no value`);
    return { text, change: { by } };
  }
  const [{ part, figure }] = varied;
  if (varied.some((other) => other.part === part && other.figure !== figure))
    throw new InputError(`${part} has several values: name one, such as ${part}.${figure.name}, or give per cents`);
  if (/^[+-]|^[\d.]+$/.test(text) && figure.quantity !== 'number')
    throw new InputError(`"${text}" is neither a change such as -4% nor a value with its unit`);
  return { text, change: { to: parsePositive(text, figure.quantity) } };
}

/** Every combination, the last factor changing fastest. */
export function variantsOf(design: SavedDesign, factors: Factor[]): Variant[] {
  const combinations = factors.reduce<Level[][]>(
    (earlier, { levels }) => earlier.flatMap((chosen) => levels.map((level) => [...chosen, level])),
    [[]],
  );
  return combinations.map((chosen, count) => ({
    mark: combinations.length <= LETTERS.length ? LETTERS[count] : String(count + 1).padStart(2, '0'),
    levels: chosen.map(({ text }) => text),
    design: withChanges(
      design,
      factors.flatMap(({ varied }, at) => varied.map((one) => ({ ...one, change: chosen[at].change }))),
    ),
  }));
}

/** As in tuning, the drawn value moves and the nominal one stays, so that LVS passes each variant against the design. */
function withChanges(design: SavedDesign, changes: (Varied & Pick<Level, 'change'>)[]): SavedDesign {
  const parts = design.layout.parts.map((part) => ({
    ...part,
    drawn:
      part.drawn &&
      mapFigures(part.drawn, (figure, index) => {
        const change = changes.find((one) => one.part === part.name && one.index === index)?.change ?? { by: 0 };
        return 'to' in change ? change.to : figure * (1 + change.by);
      }),
  }));
  const components = design.components.map((component, at): Component => {
    const figures = [...statedFigures(component)].map(([slot, value], index) => {
      const drawn = figureAt(parts[at].drawn ?? 0, index);
      const { nominal, locked, min = 0, max = Infinity } = value;
      const isVaried = changes.some((one) => one.part === component.name && one.index === index);
      const isAllowed = locked ? Math.abs(drawn / nominal - 1) < 1e-6 : drawn >= min && drawn <= max;
      // A value that the design does not let move is another design's.
      return [slot, isVaried && !isAllowed ? { nominal: drawn, locked: true } : value];
    });
    return { ...component, ...figureFields(Object.fromEntries(figures)) };
  });
  return { ...design, components, layout: { ...design.layout, parts } };
}
