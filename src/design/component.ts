import { InputError } from '../base/errors.js';
import { locate, type Tree } from '../input/tree.js';
import type { PartType } from '../layout/layout.js';
import type { Component, Value } from './design.js';
import type { ComponentEntry } from './design-schema.js';
import type { Slot } from './values/resolve.js';
import { withoutAbsent } from './without-absent.js';

type Key = keyof ComponentEntry;

const DIMENSION_KEYS: Key[] = ['width', 'height', 'trace', 'space', 'turns', 'legs', 'aspect', 'maxArea', 'minQ'];
const COIL_KEYS = DIMENSION_KEYS.filter((key) => key !== 'legs');

/** The keys that hold each type's value, the dimensions that it has, and those that define it when it has no value. */
const KEYS_OF_TYPE: Readonly<Record<PartType, { slots: Slot[]; dimensions: Key[]; defining: Key[] }>> = {
  inductor: { slots: ['value'], dimensions: COIL_KEYS, defining: ['width', 'trace', 'turns'] },
  'common-inductor': { slots: ['even', 'odd'], dimensions: COIL_KEYS, defining: ['width', 'trace', 'turns'] },
  capacitor: { slots: ['value'], dimensions: ['width', 'height', 'aspect'], defining: ['width'] },
  resistor: { slots: ['value'], dimensions: ['height', 'trace', 'space', 'legs'], defining: ['height', 'legs'] },
};

export function componentOf(
  name: string,
  entry: ComponentEntry,
  values: Partial<Record<Slot, Value>>,
  tree: Tree,
): Component {
  const fault = keyFault(entry) ?? netFault(entry);
  if (fault) {
    throw new InputError(`${entry.type} ${name}: ${fault.reason}`, locate(tree, ['components', name, fault.key]));
  }
  const { type, nets, cell, at, rotate, mirror } = entry;
  const oriented = rotate !== undefined || mirror !== undefined;
  return withoutAbsent({
    name,
    type,
    nets,
    ...values,
    dimensions: withoutAbsent({
      widthNm: entry.width,
      heightNm: entry.height,
      traceNm: entry.trace,
      spaceNm: entry.space,
      turns: entry.turns,
      legs: entry.legs,
      aspect: entry.aspect,
      maxAreaNm2: entry.maxArea,
      minQ: entry.minQ,
    }),
    cell,
    at,
    orientation: oriented ? { mirrored: mirror ?? false, quarterTurns: rotate ?? 0 } : undefined,
    source: locate(tree, ['components', name]),
  });
}

interface Fault {
  key: Key;
  reason: string;
}

function listed(keys: Key[]): string {
  const quoted = keys.map((key) => `"${key}"`);
  return quoted.length > 1 ? `${quoted.slice(0, -1).join(', ')} and ${quoted.at(-1)}` : quoted[0];
}

function keyFault(entry: ComponentEntry): Fault | undefined {
  const { slots, dimensions, defining } = KEYS_OF_TYPE[entry.type];
  const has = (key: Key): boolean => entry[key] !== undefined;
  // A registered cell gives its own meaning to dimensions.
  const allowed = [...slots, ...(has('cell') ? DIMENSION_KEYS : dimensions)];
  const stray = (['value', 'even', 'odd', ...DIMENSION_KEYS] as Key[]).find(
    (key) => has(key) && !allowed.includes(key),
  );
  if (stray) return { key: stray, reason: `"${stray}" does not apply to this type, which takes ${listed(allowed)}` };
  if (has('width') && has('height') && has('aspect')) {
    return { key: 'aspect', reason: 'give at most two of "width", "height" and "aspect"' };
  }
  if (slots.length > 1 && (has('min') || has('max'))) {
    const key = has('min') ? 'min' : 'max';
    return { key, reason: `say which value "${key}" limits, as in even: { value: 2.1nH, ${key}: 2.1nH }` };
  }
  if (slots.every(has)) return undefined;
  if (slots.some(has)) return { key: 'type', reason: `it needs both ${listed(slots)}` };
  if (!has('cell') && !defining.every(has)) {
    return { key: 'type', reason: `it needs ${listed(slots)}, or else the dimensions ${listed(defining)}` };
  }
  const idle = (['min', 'max', 'maxArea', 'minQ'] as const).find(has);
  return idle && { key: idle, reason: `"${idle}" has no effect on a part that has no value` };
}

export function netFault({ type, nets }: Pick<Component, 'type' | 'nets'>): Fault | undefined {
  const [count, wanted] = type === 'common-inductor' ? [3, 'three nets (two ends, then the join)'] : [2, 'two nets'];
  if (nets.length !== count) return { key: 'nets', reason: `it needs ${wanted}, but has ${nets.length}` };
  const repeated = nets.find((net, index) => nets.indexOf(net) !== index);
  if (repeated === undefined) return undefined;
  return { key: 'nets', reason: `it is shorted, since two of its terminals are on net "${repeated}"` };
}
