import type { Component, Design, Value } from '../design/design.js';
import { statedFigures } from '../design/design.js';
import { designEntries, partEntries } from '../design/design-entries.js';
import { deviceOf } from '../design/devices-of.js';
import { DEFAULT_PDK } from '../design/parse-design.js';
import { type Figure, figureAt, UNIT_OF_QUANTITY } from '../devices/device.js';
import type { PartValue } from '../layout/layout.js';
import { unicodeEscape } from '../rf/comment.js';

type Values = ReadonlyMap<string, PartValue>;

/** To the digits that a netlist is written with. */
export function spiceRounded(value: number): number {
  return Number(value.toPrecision(10));
}

/** What a netlist cannot say, as `* ipd` comments. `nodes` and `elements` hold the SPICE name of each net and part. */
export function designComments(
  design: Design,
  values: Values,
  nodes: ReadonlyMap<string, string>,
  elements: ReadonlyMap<string, string>,
): string[] {
  const settings = {
    ...designEntries(design, (net) => nodes.get(net)),
    pdk: design.pdk === DEFAULT_PDK ? undefined : design.pdk,
  };
  const entries = [
    ...Object.entries(settings),
    ...[...nodes].filter(([net, node]) => node !== net && node !== '0').map(([net, node]) => [`net ${node}`, net]),
    ...design.components.map((part) => [
      `part ${elements.get(part.name)}`,
      partEntry(design, part, values, elements.get(part.name)),
    ]),
  ];
  return entries.filter(([, value]) => !isEmpty(value)).map(([key, value]) => `* ipd ${key}: ${asciiJson(value)}`);
}

function partEntry(design: Design, part: Component, values: Values, element: string | undefined): object {
  const { figures, branches } = deviceOf(design, part);
  const entries = figures.map((figure) => [figure.name, valueEntry(design, part, figure, values)]);
  return {
    name: part.name === element && branches.length === 1 ? undefined : part.name,
    ...Object.fromEntries(entries.filter(([, entry]) => !isEmpty(entry))),
    ...partEntries(part),
  };
}

/**
 * A drawn value is a little off its target, so it may break a lock, a bound or an equality. Then the comment has both the
 * `drawn` value and the one that it stands for. A part that its dimensions define stands for none.
 */
function valueEntry(design: Design, part: Component, { name: slot, quantity: kind }: Figure, values: Values): object {
  const drawnOf = (of: Component, key: string): number => {
    const index = deviceOf(design, of).figures.findIndex(({ name }) => name === key);
    return spiceRounded(figureAt(values.get(of.name) as PartValue, index));
  };
  const [value, drawn] = [statedFigures(part).get(slot), drawnOf(part, slot)];
  if (!value) return { drawn };
  const equals = equalValues(design, part, slot);
  const least = Math.max(...equals.map((use) => use.value.min ?? 0));
  const most = Math.min(...equals.map((use) => use.value.max ?? Infinity));
  const bounded = Math.min(Math.max(drawnOf(equals[0].part, equals[0].slot), least), most);
  const stated = equals.some((use) => use.value.locked) ? value.nominal : bounded;
  // Several figures come back through L and k, which may round them past a bound or apart.
  const isExact = stated === drawn && (slot === 'value' || (equals.length === 1 && least === 0 && most === Infinity));
  const quantity = (number?: number): string | undefined =>
    number === undefined ? undefined : `${number}${UNIT_OF_QUANTITY[kind]}`;
  return {
    shared: value.sharedAs,
    lock: value.locked,
    min: quantity(value.min),
    max: quantity(value.max),
    ...(isExact ? {} : { drawn, stated: quantity(stated) }),
  };
}

interface Use {
  part: Component;
  slot: string;
  value: Value;
}

/** The values that a shared name or symmetry holds equal to one, itself included, in the design's order. */
function equalValues({ components, symmetry }: Design, part: Component, slot: string): Use[] {
  const uses = components.flatMap((of) =>
    [...statedFigures(of)].map(([key, value]) => ({ part: of, slot: key, value })),
  );
  const found = new Set(uses.filter((use) => use.part === part && use.slot === slot));
  for (const use of found) {
    const pair: string[] = symmetry.find((names) => names.includes(use.part.name)) ?? [];
    for (const other of uses) {
      const isShared = use.value.sharedAs !== undefined && use.value.sharedAs === other.value.sharedAs;
      if (isShared || (other.slot === use.slot && pair.includes(other.part.name))) found.add(other);
    }
  }
  return uses.filter((use) => found.has(use));
}

function isEmpty(value: unknown): boolean {
  return value === undefined || ['{}', '[]'].includes(asciiJson(value));
}

/** A Map keeps its order, which an object with keys such as "2" and "1" would not. */
function asciiJson(value: unknown): string {
  if (value instanceof Map) return `{${[...value].map((pair) => pair.map(asciiJson).join(':')).join(',')}}`;
  return JSON.stringify(value).replace(/[^ -~]/g, unicodeEscape);
}
