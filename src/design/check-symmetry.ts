import { InputError } from '../base/errors.js';
import { formatQuantity } from '../base/format.js';
import { orientSide } from '../geometry/transform.js';
import { suggestion } from '../input/nearest.js';
import { locate, type Tree } from '../input/tree.js';
import { UNIT_OF_PART } from '../layout/layout.js';
import type { Component, Design, Port } from './design.js';

/** Refuses pairs that cannot be each other's image in the die's east-west axis. */
export function checkSymmetry(design: Design, tree: Tree): void {
  const paired = new Set<string>();
  for (const [index, pair] of design.symmetry.entries()) {
    const fault = pairFault(design, pair, paired);
    if (fault) throw new InputError(`symmetry [${pair.join(', ')}]: ${fault}`, locate(tree, ['symmetry', index]));
    for (const name of pair) paired.add(name);
  }
}

function pairFault({ components, ports }: Design, pair: [string, string], paired: Set<string>): string | undefined {
  const names = [...components, ...ports].map(({ name }) => name);
  if (pair[0] === pair[1]) return 'a pair needs two different names';
  for (const name of pair) {
    if (!names.includes(name)) return `there is no part or port "${name}"${suggestion(name, names)}`;
    if (names.indexOf(name) !== names.lastIndexOf(name)) return `"${name}" names both a part and a port`;
    if (paired.has(name)) return `${name} is already in another pair`;
  }
  const [partA, partB] = pair.map((name) => components.find((part) => part.name === name));
  const [portA, portB] = pair.map((name) => ports.find((port) => port.name === name));
  if (partA && partB) return partsFault(partA, partB);
  return portA && portB ? portsFault(portA, portB) : 'a part cannot mirror a port';
}

function partsFault(a: Component, b: Component): string | undefined {
  if (a.type !== b.type) return `${a.type} ${a.name} cannot mirror ${b.type} ${b.name}: their types differ`;
  for (const slot of ['value', 'even', 'odd'] as const) {
    if (a[slot]?.nominal === b[slot]?.nominal) continue;
    const [first, second] = [a[slot], b[slot]].map((value) =>
      value ? formatQuantity(value.nominal, UNIT_OF_PART[a.type], 12) : 'none',
    );
    return `mirrored parts must be equal, but their values are ${first} and ${second}`;
  }
  if (a.cell !== b.cell || JSON.stringify(a.dimensions) !== JSON.stringify(b.dimensions)) {
    return 'mirrored parts must be equal, so give both the same dimensions and cell';
  }
  return a.at && b.at && a.at.x !== b.at.x ? 'mirrored parts must be pinned at the same x' : undefined;
}

function portsFault(a: Port, b: Port): string | undefined {
  if (!a.side || !b.side) return undefined;
  if (b.side !== orientSide({ mirrored: true, quarterTurns: 0 }, a.side)) {
    const sides = 'north and south, both east, or both west';
    return `${a.side} and ${b.side} do not mirror about the east-west axis; the sides must be ${sides}`;
  }
  const apart = a.side !== b.side && a.atNm !== undefined && b.atNm !== undefined && a.atNm !== b.atNm;
  return apart ? 'mirrored ports on the north and south must have the same "at"' : undefined;
}
