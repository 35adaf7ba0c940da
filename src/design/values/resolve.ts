import { InputError } from '../../base/errors.js';
import type { Device, Figure } from '../../devices/device.js';
import type { Registry } from '../../devices/registry.js';
import { suggestion } from '../../input/nearest.js';
import { readNumeral } from '../../input/numeral.js';
import { parsePositive } from '../../input/quantity.js';
import { within } from '../../input/scalars.js';
import { locate, type Path, type Tree } from '../../input/tree.js';
import { kindOfUnit } from '../../input/units.js';
import type { PartType } from '../../layout/layout.js';
import type { Value } from '../design.js';
import type { ComponentEntry, DesignFile, ValueEntry } from '../design-schema.js';
import { formatFigure } from '../part-value.js';
import { withoutAbsent } from '../without-absent.js';
import type { ValueOverride, Written } from './override.js';

/** One place in a part that holds a value. */
interface Use {
  part: string;
  slot: string;
  figure: Figure;
  type: PartType;
  sharedAs?: string;
  written: Written;
  limits: Limits[];
}

interface Limits {
  lock?: boolean;
  min?: string;
  max?: string;
  path: Path;
}

/** Each part's values, with names looked up and overrides applied. */
export function resolveValues(
  devices: Registry,
  file: DesignFile,
  tree: Tree,
  overrides: readonly ValueOverride[],
): Map<string, Record<string, Value>> {
  const uses = Object.entries(file.components).flatMap(([part, entry]) =>
    usesOf(part, devices.of({ type: entry.type }), entry, file, tree),
  );
  for (const [name, entry] of Object.entries(file.values ?? {})) {
    if (uses.some(({ sharedAs }) => sharedAs === name)) continue;
    checkUnused(name, { text: textOf(entry), location: locate(tree, ['values', name]) });
  }
  // The design must stand without its overrides, so that a fault in it is not hidden by them.
  for (const use of uses) readWritten(use.written, use);
  applyOverrides(uses, Object.keys(file.values ?? {}), overrides);
  const values = new Map<string, Record<string, Value>>();
  for (const use of uses) {
    const sharers = use.sharedAs === undefined ? [use] : uses.filter(({ sharedAs }) => sharedAs === use.sharedAs);
    values.set(use.part, { ...values.get(use.part), [use.slot]: valueOfUse(use, sharers, tree) });
  }
  return values;
}

/** The names that an override may have. */
export function valueNames({ values = {}, components }: DesignFile, devices: Registry): string[] {
  const ofParts = Object.entries(components).flatMap(([part, entry]) =>
    devices.figures.filter(({ name }) => entry[name] !== undefined).map(({ name }) => nameOf({ part, slot: name })),
  );
  return [...new Set([...Object.keys(values), ...ofParts])];
}

function nameOf({ part, slot }: Pick<Use, 'part' | 'slot'>): string {
  return slot === 'value' ? part : `${part}.${slot}`;
}

function textOf(entry: ValueEntry): string {
  return typeof entry === 'string' ? entry : entry.value;
}

function limitsOf(entry: ValueEntry | ComponentEntry, path: Path): Limits[] {
  return typeof entry === 'string' ? [] : [{ lock: entry.lock, min: entry.min, max: entry.max, path }];
}

function usesOf(
  part: string,
  device: Device,
  component: ComponentEntry,
  { values = {} }: DesignFile,
  tree: Tree,
): Use[] {
  return device.figures.flatMap((figure): Use[] => {
    const slot = figure.name;
    const entry = component[slot] as ValueEntry | undefined;
    if (entry === undefined) return [];
    const path = ['components', part, slot];
    const text = textOf(entry);
    const location = locate(tree, path);
    const use = { part, slot, figure, type: component.type };
    const limits = [...limitsOf(component, ['components', part]), ...limitsOf(entry, path)];
    if (Object.hasOwn(values, text)) {
      const written = { text: textOf(values[text]), location: locate(tree, ['values', text, 'value']) };
      return [{ ...use, sharedAs: text, written, limits: [...limits, ...limitsOf(values[text], ['values', text])] }];
    }
    if (/^[\p{L}_]/u.test(text)) {
      const hint = suggestion(text, Object.keys(values));
      throw new InputError(`${part}: "${text}" is neither a quantity nor a name in "values"${hint}`, location);
    }
    return [{ ...use, written: { text, location }, limits }];
  });
}

function checkUnused(name: string, { text, location, ...options }: Written): void {
  within(location, name, () => {
    const unit = readNumeral(text, options.decimalMark)?.suffix || options.unit;
    parsePositive(text, kindOfUnit(unit ?? '') ?? (unit ? 'resistance' : 'number'), options);
  });
}

function applyOverrides(uses: Use[], sharedNames: string[], overrides: readonly ValueOverride[]): void {
  const isShared = ({ name }: ValueOverride): boolean => sharedNames.includes(name);
  for (const override of overrides.filter(isShared)) {
    const sharers = uses.filter(({ sharedAs }) => sharedAs === override.name);
    if (sharers.length === 0) checkUnused(override.name, override);
    for (const use of sharers) use.written = override;
  }
  for (const override of overrides.filter((candidate) => !isShared(candidate))) {
    const use = uses.find((candidate) => nameOf(candidate) === override.name);
    if (!use) {
      const names = [...sharedNames, ...uses.filter(({ sharedAs }) => sharedAs === undefined).map(nameOf)];
      const hint = suggestion(override.name, names);
      throw new InputError(`the design has no value named "${override.name}"${hint}`, override.location);
    }
    if (readWritten(override, use) !== readWritten(use.written, use)) use.sharedAs = undefined;
    use.written = override;
  }
}

function subjectOf({ part, slot, type, sharedAs }: Use): string {
  const owner = slot === 'value' ? `${type} ${part}` : `the ${slot} value of ${part}`;
  return sharedAs === undefined || sharedAs === part ? owner : `${sharedAs}, for ${owner}`;
}

function readWritten({ text, location, unit, decimalMark }: Written, use: Use): number {
  return within(location, subjectOf(use), () => parsePositive(text, use.figure.quantity, { unit, decimalMark }));
}

/** Parts that share a name stay equal, so a limit on any of them holds for all. */
function valueOfUse(use: Use, sharers: Use[], tree: Tree): Value {
  const nominal = readWritten(use.written, use);
  if (nominal >= (use.figure.below ?? Infinity))
    throw new InputError(`${subjectOf(use)}: ${nominal} must be below ${use.figure.below}`, use.written.location);
  const other = sharers.find(({ figure }) => figure.quantity !== use.figure.quantity);
  if (other) {
    const reason = `${use.sharedAs} is the value of both ${use.type} ${use.part} and ${other.type} ${other.part}`;
    throw new InputError(reason, locate(tree, ['components', other.part, other.slot]));
  }
  const limits = sharers.flatMap((sharer) => sharer.limits);
  const bound = (key: 'min' | 'max'): number | undefined => {
    const bounds = limits.flatMap(({ [key]: text, path }) =>
      text === undefined ? [] : [readWritten({ text, location: locate(tree, [...path, key]) }, use)],
    );
    return bounds.length === 0 ? undefined : (key === 'min' ? Math.max : Math.min)(...bounds);
  };
  const [min, max] = [bound('min'), bound('max')];
  if (nominal < (min ?? 0) || nominal > (max ?? Infinity)) {
    const show = (value = 0): string => formatFigure(value, use.figure, 6);
    const limit = nominal < (min ?? 0) ? `below its min of ${show(min)}` : `above its max of ${show(max)}`;
    throw new InputError(`${subjectOf(use)}: ${show(nominal)} is ${limit}`, use.written.location);
  }
  const locked = limits.some(({ lock }) => lock) || undefined;
  return withoutAbsent({ nominal, sharedAs: use.sharedAs, locked, min, max });
}
