import { InputError, type SourceLocation } from '../../base/errors.js';
import { formatQuantity } from '../../base/format.js';
import { fileStem } from '../../input/file-name.js';
import { tidyText } from '../../input/text.js';
import { entriesOf, type Tree } from '../../input/tree.js';
import { readYaml } from '../../input/yaml.js';
import { type PartType, UNIT_OF_PART } from '../../layout/layout.js';
import { type Design, GROUND_NET } from '../design.js';
import { canonicalNet, designSchema } from '../design-schema.js';
import { DEFAULT_IMPEDANCE_OHM, type DesignOverrides, designFromTree } from '../parse-design.js';
import type { Element } from './element.js';
import { calledName, flatten, isCall } from './flatten.js';
import { type ReadIncluded, readNetlist, type Subcircuit } from './netlist.js';
import type { Statement } from './statements.js';

/** A design from a SPICE subcircuit, and what the user should know of how it was read. */
export function parseSpice(
  text: string,
  file: string,
  overrides: DesignOverrides = {},
  readIncluded?: ReadIncluded,
): { design: Design; notes: string[] } {
  const netlist = readNetlist(text, file, readIncluded);
  const { root, notes } = netlist;
  const settings = readSettings(text, file);
  const top = topSubcircuit(root, file);
  const calls = root.elements.filter((element) => isCall(element) && calledName(element) === top.name.toLowerCase());
  const ignored = root.elements.filter((element) => !calls.includes(element) && element.location.line !== 1);
  if (ignored.length > 0) {
    const names = ignored.slice(0, 8).map(({ words }) => words[0]);
    notes.push(`${file}: only .subckt ${top.name} is laid out, not the elements outside it (${names.join(', ')})`);
  }
  const body = settings.has('ports') ? top.elements.filter((element) => !joinsPins(element, top)) : top.elements;
  const elements = flatten(netlist, { ...top, elements: body }, calls.length === 1 ? calls[0] : undefined);
  const frequency = formatQuantity(naturalFrequencyHz(elements), 'Hz', 2);
  if (!settings.has('frequencies') && !overrides.frequenciesHz) {
    const remedy = 'to choose, add a line such as "* ipd frequencies: [2.4GHz]"';
    notes.push(`${file}: it gives no working frequency, so ${frequency} is taken from its values; ${remedy}`);
  }
  const entries = new Map<string, Tree>([
    ['name', { content: top.name, location: top.location }],
    ['frequencies', { content: frequency, location: top.location }],
    ...settings,
    ['ports', portsOf(top, settings.get('ports'))],
    ['components', { content: new Map(elements.map(componentEntry)), location: top.location }],
  ]);
  return { design: designFromTree({ content: entries, location: { file } }, overrides), notes: [...new Set(notes)] };
}

/** Comments such as `* ipd frequencies: [2.4GHz]` are entries of a design file. */
function readSettings(text: string, file: string): Map<string, Tree> {
  const lines = tidyText(text).split('\n').map(settingIn);
  const settings = new Map(entriesOf(readYaml(lines.join('\n').trimEnd(), file)));
  const misplaced = settings.get('components') ?? settings.get('values');
  if (misplaced) throw new InputError('parts and their values come from the netlist itself', misplaced.location);
  return settings;
}

/** A known key counts however it is typed, so that no goal is dropped as a remark. */
function settingIn(line: string): string {
  const [, key = '', value] = /^\s*\*+\s*ipd\s+([A-Za-z]+)\s*:(.*)$/.exec(line) ?? [];
  const isSetting = Object.hasOwn(designSchema.shape, key.toLowerCase()) || /^\s*\*\s*ipd\s+[a-z]+:\s/.test(line);
  return isSetting ? `${key.toLowerCase()}: ${value}` : '';
}

/** The subcircuit that no other uses. Among several, the one that the file calls, or the one named as the file is. */
function topSubcircuit(root: Subcircuit, file: string): Subcircuit {
  const callsIn = ({ elements }: Subcircuit): string[] => elements.filter(isCall).map(calledName);
  const callsWithin = (outer: Subcircuit): string[] =>
    [...outer.children.values()].flatMap((inner) => [...callsIn(inner), ...callsWithin(inner)]);
  const all = [...root.children.values()];
  if (all.length === 0) {
    const remedy = 'put the parts between ".subckt NAME PIN…" and ".ends", so that its pins give the ports';
    throw new InputError(`the netlist has no subcircuit: ${remedy}`, { file });
  }
  const [used, called] = [new Set(callsWithin(root)), new Set(callsIn(root))];
  const preferences: ((subcircuit: Subcircuit) => boolean)[] = [
    ({ name }) => !used.has(name.toLowerCase()),
    ({ name }) => called.has(name.toLowerCase()),
    ({ location }) => location.file === file,
    ({ name }) => name.toLowerCase() === fileStem(file).toLowerCase(),
  ];
  const [top, ...rivals] = preferences.reduce(
    (left, prefers) => (left.some(prefers) ? left.filter(prefers) : left),
    all,
  );
  if (rivals.length === 0) return top;
  const names = [top, ...rivals.slice(0, 7)].map(({ name }) => name).join(', ');
  const remedy = 'name the file after the one to lay out, or remove the others';
  throw new InputError(`more than one subcircuit could be the design (${names}): ${remedy}`, rivals[0].location);
}

/** A pin may be listed only once, so our own netlists tie a second port to its net by a source of zero volts. */
function joinsPins({ words: [name, a, b, volts] }: Statement, { pins }: Subcircuit): boolean {
  return /^v/i.test(name) && pins.includes(a) && pins.includes(b) && volts === '0';
}

function portsOf({ name, pins, location }: Subcircuit, given: Tree | undefined): Tree {
  const signals = pins.filter((pin) => canonicalNet(pin) !== GROUND_NET);
  const lastPlaces = new Map(signals.map((pin, index) => [pin.toLowerCase(), index]));
  const repeated = signals.find((pin, index) => lastPlaces.get(pin.toLowerCase()) !== index);
  if (repeated) throw new InputError(`.subckt ${name} lists the pin ${repeated} twice`, location);
  if (!given) return treeOf(new Map(signals.map((pin) => [pin, pin])), location);
  const count = entriesOf(given).length;
  if (count === signals.length) return given;
  throw new InputError(
    `this line gives ${count} ports, but .subckt ${name} has ${signals.length} pins`,
    given.location,
  );
}

function componentEntry({ name, type, nets, values, location }: Element): [string, Tree] {
  const [first, second] = values.map((value) => `${value}${UNIT_OF_PART[type]}`);
  const slots = second ? { even: first, odd: second } : { value: first };
  return [name, treeOf(new Map(Object.entries({ type, nets, ...slots })), location)];
}

type Data = string | string[] | Map<string, Data>;

function treeOf(data: Data, location: SourceLocation): Tree {
  if (typeof data === 'string') return { content: data, location };
  if (Array.isArray(data)) return { content: data.map((item) => treeOf(item, location)), location };
  return { content: new Map([...data].map(([key, child]) => [key, treeOf(child, location)])), location };
}

const NATURAL_RANGE_HZ = { least: 1e8, most: 1e10, withoutReactance: 1e9 };

/** Where a typical coil and a typical capacitor have equal reactance; with only one kind, where it is 50 Ω. */
function naturalFrequencyHz(elements: Element[]): number {
  const typical = (...types: PartType[]): number | undefined => {
    const values = elements.filter(({ type }) => types.includes(type)).flatMap((element) => element.values);
    return values.length > 0
      ? Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length)
      : undefined;
  };
  const [inductanceH, capacitanceF] = [typical('inductor', 'common-inductor'), typical('capacitor')];
  const times = [
    ...(inductanceH ? [inductanceH / DEFAULT_IMPEDANCE_OHM] : []),
    ...(capacitanceF ? [capacitanceF * DEFAULT_IMPEDANCE_OHM] : []),
  ];
  if (times.length === 0) return NATURAL_RANGE_HZ.withoutReactance;
  const frequencyHz = 1 / (2 * Math.PI * Math.sqrt(times[0] * times[times.length - 1]));
  return Math.min(Math.max(frequencyHz, NATURAL_RANGE_HZ.least), NATURAL_RANGE_HZ.most);
}
