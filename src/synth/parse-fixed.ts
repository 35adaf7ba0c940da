import { InputError } from '../base/errors.js';
import { suggestion } from '../input/nearest.js';
import { parsePositive, type QuantityKind } from '../input/quantity.js';
import type { FixedFigures } from './conditions.js';
import { VALUE_NAMES, VALUE_UNITS } from './modes.js';

const KIND_OF_UNIT = { H: 'inductance', F: 'capacitance', Ω: 'resistance' } as const;
const FIXABLE = new Map<keyof FixedFigures, QuantityKind>([
  ...VALUE_NAMES.map((name) => [name, KIND_OF_UNIT[VALUE_UNITS[name]]] as const),
  ['theta1', 'angle'],
  ['theta2', 'angle'],
  ['Z01', 'resistance'],
  ['Z02', 'resistance'],
]);

/** Each text is `NAME=VALUE`, or several with commas between. */
export function parseFixed(texts: readonly string[]): FixedFigures {
  const fixed: FixedFigures = {};
  for (const item of texts.flatMap((text) => text.split(/[,;](?=[^,;]*=)/))) {
    const [, written, value] = /^\s*([^=]+?)\s*=(.+)$/.exec(item) ?? [];
    if (!written) throw new InputError(`"${item}" is not NAME=VALUE, such as Lm=0.8nH`);
    const plain = written.replace('θ', 'theta').toLowerCase();
    const [name, kind] = [...FIXABLE].find(([candidate]) => candidate.toLowerCase() === plain) ?? [];
    if (!name || !kind)
      throw new InputError(`the divider has no value "${written}"${suggestion(written, [...FIXABLE.keys()])}`);
    if (name in fixed) throw new InputError(`${name} is given twice`);
    fixed[name] = parsePositive(value, kind);
  }
  return fixed;
}
