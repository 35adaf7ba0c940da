import { InputError } from '../base/errors.js';
import { allowedSwaps, type Device } from '../devices/device.js';
import { DIMENSION_FIELDS, DIMENSION_KEYS } from '../devices/dimensions.js';
import type { Registry } from '../devices/registry.js';
import { Groups } from '../geometry/groups.js';
import { locate, type Tree } from '../input/tree.js';
import type { PartType } from '../layout/layout.js';
import type { Component, Value } from './design.js';
import { figureFields } from './design.js';
import type { ComponentEntry } from './design-schema.js';
import { withoutAbsent } from './without-absent.js';

export function componentOf(
  devices: Registry,
  name: string,
  entry: ComponentEntry,
  values: Record<string, Value> | undefined,
  tree: Tree,
): Component {
  const { type, cell, at, rotate, mirror } = entry;
  const own = ownKeysOf(devices, entry);
  const device = devices.of({ type, options: own.options });
  const fault = keyFault(devices, device, entry) ?? netFault(device, own);
  if (fault) throw new InputError(`${type} ${name}: ${fault.reason}`, locate(tree, ['components', name, fault.key]));
  const oriented = rotate !== undefined || mirror !== undefined;
  return withoutAbsent({
    name,
    type,
    ...own,
    ...figureFields(values),
    dimensions: withoutAbsent(Object.fromEntries(DIMENSION_KEYS.map((key) => [DIMENSION_FIELDS[key], entry[key]]))),
    cell,
    at,
    orientation: oriented ? { mirrored: mirror ?? false, quarterTurns: rotate ?? 0 } : undefined,
    source: locate(tree, ['components', name]),
  });
}

/** The net of a further terminal joins the nets, unless they end with it, and the options say that the part has one. */
function ownKeysOf(devices: Registry, entry: ComponentEntry): Pick<Component, 'nets' | 'options' | 'fixedNets'> {
  const part: Pick<Component, 'nets' | 'options' | 'fixedNets'> = { nets: entry.nets };
  const further: string[] = [];
  for (const [key, { takes, terminal }] of devices.ownKeys(entry.type)) {
    const given = entry[key] as string | boolean | undefined;
    if (given === undefined) continue;
    if (takes === 'net') part.fixedNets = { ...part.fixedNets, [key]: given as string };
    if (terminal !== undefined) continue;
    part.options = { ...part.options, [key]: takes === 'net' || given };
    if (takes === 'net') further.push(given as string);
  }
  const isListed =
    entry.nets.length === devices.of({ type: entry.type, options: part.options }).terminalCount &&
    further.every((net, index) => entry.nets.at(index - further.length) === net);
  return isListed ? part : { ...part, nets: [...entry.nets, ...further] };
}

interface Fault {
  key: string;
  reason: string;
}

export function listed(keys: readonly string[]): string {
  const quoted = keys.map((key) => `"${key}"`);
  return quoted.length > 1 ? `${quoted.slice(0, -1).join(', ')} and ${quoted.at(-1)}` : quoted[0];
}

export function allOf(keys: readonly string[]): string {
  return `${keys.length === 2 ? 'both ' : ''}${listed(keys)}`;
}

function keyFault(devices: Registry, device: Device, entry: ComponentEntry): Fault | undefined {
  const { defining } = device.dimensions;
  const slots = device.figures.map(({ name }) => name);
  const has = (key: string): boolean => entry[key] !== undefined;
  const ownKeys = (type?: PartType): string[] => devices.ownKeys(type).map(([key]) => key);
  // A registered cell gives its own meaning to dimensions.
  const allowed = [...slots, ...(has('cell') ? DIMENSION_KEYS : device.dimensions.allowed), ...ownKeys(entry.type)];
  const stray = [...devices.figures.map(({ name }) => name), ...DIMENSION_KEYS, ...ownKeys()].find(
    (key) => has(key) && !allowed.includes(key),
  );
  if (stray) return { key: stray, reason: `"${stray}" does not apply to this type, which takes ${listed(allowed)}` };
  const lone = devices.ownKeys(entry.type).find(([key, it]) => has(key) && it.needs && !entry[it.needs]);
  if (lone) return { key: lone[0], reason: `"${lone[0]}" needs "${lone[1].needs}: true"` };
  if (has('width') && has('height') && has('aspect')) {
    return { key: 'aspect', reason: 'give at most two of "width", "height" and "aspect"' };
  }
  if (slots.length > 1 && (has('min') || has('max'))) {
    const key = has('min') ? 'min' : 'max';
    return { key, reason: `say which value "${key}" limits, as in ${slots[0]}: { value: 2.1nH, ${key}: 2.1nH }` };
  }
  if (slots.every(has)) return undefined;
  if (slots.some(has)) return { key: 'type', reason: `it needs ${allOf(slots)}` };
  if (!has('cell') && defining.length === 0) return { key: 'type', reason: `it needs ${listed(slots)}` };
  if (!has('cell') && !defining.every(has)) {
    return { key: 'type', reason: `it needs ${listed(slots)}, or else the dimensions ${listed(defining)}` };
  }
  const idle = (['min', 'max', 'maxArea', 'minQ'] as const).find(has);
  return idle && { key: idle, reason: `"${idle}" has no effect on a part that has no value` };
}

export function netFault(
  device: Device,
  { nets, fixedNets = {} }: Pick<Component, 'nets' | 'fixedNets'>,
): Fault | undefined {
  if (nets.length !== device.terminalCount)
    return { key: 'nets', reason: `it needs ${device.netsText}, but has ${nets.length}` };
  for (const [key, net] of Object.entries(fixedNets)) {
    if (device.keys?.[key]?.takes !== 'net') return { key, reason: `it has no terminal "${key}"` };
    if (!nets.includes(net) || allowedSwaps(device, { nets, fixedNets: { [key]: net } }).length === 0) {
      return { key, reason: `"${key}" is "${net}", but its nets are ${listed(nets)}` };
    }
  }
  // Windings that only a field joins may share a net.
  const joined = new Groups<number>();
  for (const [plus, minus] of device.branches) joined.join(plus, minus);
  const repeated = nets.find((net, at) =>
    nets.some((other, before) => before < at && other === net && joined.leaderOf(before) === joined.leaderOf(at)),
  );
  if (repeated === undefined) return undefined;
  return { key: 'nets', reason: `it is shorted, since two of its terminals are on net "${repeated}"` };
}
