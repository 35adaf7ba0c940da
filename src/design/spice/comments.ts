import { InputError, type SourceLocation } from '../../base/errors.js';
import { UNIT_OF_QUANTITY } from '../../devices/device.js';
import { DEVICES } from '../../devices/registry.js';
import { tidyText } from '../../input/text.js';
import { childOf, entriesOf, type Tree } from '../../input/tree.js';
import { readYaml } from '../../input/yaml.js';
import { designSchema } from '../design-schema.js';
import type { Device } from './device.js';
import type { Element } from './element.js';
import { noteAt } from './statements.js';

/** What a netlist cannot say, from its `* ipd` comments. */
export interface Comments {
  /** `* ipd frequencies: [2.4GHz]` is an entry of a design file. */
  settings: Map<string, Tree>;
  /** `* ipd part C1: { lock: true }` adds to an element, named here in lower case. */
  parts: Map<string, Tree>;
  /** `* ipd net in_put: "in put"` gives a node, named here in lower case, its name in the design. */
  nets: Map<string, Tree>;
}

/** How far an element may be from the value that `NAME.cir` was written with, by rounding alone. */
const UNEDITED_WITHIN = 1e-7;

export function readComments(text: string, file: string): Comments {
  const lines = tidyText(text).split('\n');
  const read = (entryIn: (line: string) => string): Map<string, Tree> =>
    new Map(entriesOf(readYaml(lines.map(entryIn).join('\n').trimEnd(), file)));
  const named = (pattern: RegExp): Map<string, Tree> =>
    read((line) => {
      const [, name, value] = pattern.exec(line) ?? [];
      return name ? `${JSON.stringify(name.toLowerCase())}: ${value}` : '';
    });
  const settings = read(settingIn);
  const misplaced = settings.get('components') ?? settings.get('values');
  if (misplaced) throw new InputError('parts and their values come from the netlist itself', misplaced.location);
  return {
    settings,
    parts: named(/^\s*\*+\s*ipd\s+part\s+([^\s:]+)\s*:\s*(\{.*)$/i),
    nets: named(/^\s*\*+\s*ipd\s+net\s+([^\s:]+)\s*:\s*(".*)$/i),
  };
}

/** A known key counts however it is typed, so that no goal is dropped as a remark. */
function settingIn(line: string): string {
  const [, key = '', value] = /^\s*\*+\s*ipd\s+([A-Za-z]+)\s*:(.*)$/.exec(line) ?? [];
  const known = Object.keys(designSchema.shape).find((name) => name.toLowerCase() === key.toLowerCase());
  return known || /^\s*\*\s*ipd\s+[a-z]+:\s/.test(line) ? `${known ?? key}: ${value}` : '';
}

/** The `ports`, `values` and `components` of a design file. */
export function circuitEntries(device: Device, { settings, parts, nets }: Comments, notes: string[]): [string, Tree][] {
  const nodeOfNet = new Map<string, string>();
  const netName = (written: string): string => {
    const node = device.netOf(written);
    const comment = nets.get(node.toLowerCase());
    const net = String(comment?.content ?? node);
    const other = nodeOfNet.get(net) ?? node;
    if (other !== node)
      throw new InputError(
        `the nodes ${other} and ${node} would both be net "${net}"`,
        comment?.location ?? device.location,
      );
    nodeOfNet.set(net, node);
    return net;
  };
  const [components, values, unused] = [new Map<string, Tree>(), new Map<string, Tree>(), new Map(parts)];
  for (const element of device.elements) {
    const key =
      [element.name, element.coupledBy ?? ''].map((name) => name.toLowerCase()).find((name) => parts.has(name)) ?? '';
    unused.delete(key);
    const entries = componentEntries({ ...element, nets: element.nets.map(netName) }, parts.get(key), values, notes);
    const name = String(entries.get('name')?.content ?? element.name);
    entries.delete('name');
    if (components.has(name)) throw new InputError(`two parts would be named ${name}`, element.location);
    components.set(name, { content: entries, location: element.location });
  }
  for (const [name, { location }] of unused)
    notes.push(noteAt(location, `there is no part ${name}, so this line is not used`));
  const { location } = device;
  const given = settings.get('ports');
  const bias = settings.get('biasPads');
  const biasNets = entriesOf(bias).map(([, pad]) => device.netOf(String((childOf(pad, 'net') ?? pad).content)));
  const ports = given
    ? entriesOf(given)
    : device.ports
        .filter(({ net }) => !biasNets.includes(net))
        .map(({ name, net }) => [name, leaf(net, location)] as const);
  const renamed = (port: Tree): Tree => {
    if (typeof port.content === 'string') return leaf(netName(port.content), port.location);
    const net = childOf(port, 'net');
    return net ? { ...port, content: new Map([...entriesOf(port), ['net', renamed(net)]]) } : port;
  };
  return [
    [
      'ports',
      { content: new Map(ports.map(([name, port]) => [name, renamed(port)])), location: given?.location ?? location },
    ],
    ...(bias?.content instanceof Map
      ? [
          ['biasPads', { ...bias, content: new Map(entriesOf(bias).map(([name, pad]) => [name, renamed(pad)])) }] as [
            string,
            Tree,
          ],
        ]
      : []),
    ['values', { content: values, location }],
    ['components', { content: components, location }],
  ];
}

function leaf(content: string, location: SourceLocation): Tree {
  return { content, location };
}

/** Adds to `shared` the values that the part shares by name. */
function componentEntries(
  element: Element,
  comment: Tree | undefined,
  shared: Map<string, Tree>,
  notes: string[],
): Map<string, Tree> {
  const { name, type, nets, values, location } = element;
  const entries = new Map(entriesOf(comment));
  const { figures } = DEVICES.of(element);
  const slots = figures.map((figure) => figure.name);
  const misplaced = ['type', 'nets', ...slots].find(
    (key) => entries.has(key) && !(slots.includes(key) && entries.get(key)?.content instanceof Map),
  );
  if (misplaced) throw new InputError(`the ${misplaced} of ${name} comes from the netlist itself`, comment?.location);
  entries.set('type', leaf(type, location)).set('nets', { content: nets.map((net) => leaf(net, location)), location });
  for (const [index, slot] of slots.entries()) {
    const limits = new Map(entriesOf(entries.get(slot)));
    const [drawn, stated, sharedAs] = ['drawn', 'stated', 'shared'].map((key) => {
      const content = limits.get(key)?.content;
      limits.delete(key);
      return typeof content === 'string' ? content : undefined;
    });
    // Until someone edits it, an element that is the drawn part stands for the value that the design stated, or for none.
    const isUnedited = Math.abs(Number(drawn) / values[index] - 1) < UNEDITED_WITHIN;
    const quantity = isUnedited ? stated : `${values[index]}${UNIT_OF_QUANTITY[figures[index].quantity]}`;
    entries.delete(slot);
    if (quantity === undefined) continue;
    if (sharedAs !== undefined && !shared.has(sharedAs)) shared.set(sharedAs, leaf(quantity, location));
    const isShared = sharedAs !== undefined && shared.get(sharedAs)?.content === quantity;
    if (sharedAs !== undefined && !isShared)
      notes.push(
        noteAt(location, `${name} differs from the other parts of ${sharedAs}, so it is tuned apart from them`),
      );
    entries.set(slot, { content: limits.set('value', leaf(isShared ? sharedAs : quantity, location)), location });
  }
  return entries;
}
