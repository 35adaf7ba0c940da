import { InputError } from '../base/errors.js';
import type { Device } from '../devices/device.js';
import { orientSide } from '../geometry/transform.js';
import { suggestion } from '../input/nearest.js';
import { locate, type Tree } from '../input/tree.js';
import type { Component, Design, Port } from './design.js';
import { statedFigures } from './design.js';
import { deviceOf } from './devices-of.js';
import { formatFigure } from './part-value.js';

/** Refuses pairs that cannot be each other's image in the die's east-west axis. */
export function checkSymmetry(design: Design, tree: Tree): void {
  const [unequal] = unequalPairs(design, tree);
  if (unequal) throw unequal;
}

/** Refuses pairs that cannot be placed as such, and returns those that can but whose parts differ, as in a script's study of mismatch. */
export function unequalPairs(design: Design, tree?: Tree): InputError[] {
  const paired = new Set<string>();
  return design.symmetry.flatMap((pair, index) => {
    const refusal = (fault: string): InputError =>
      new InputError(`symmetry [${pair.join(', ')}]: ${fault}`, tree && locate(tree, ['symmetry', index]));
    const fault = pairFault(design, pair, paired);
    if (fault) throw refusal(fault);
    for (const name of pair) paired.add(name);
    const [a, b] = pair.map((name) => design.components.find((part) => part.name === name));
    const difference = a && b && differenceOf(deviceOf(design, a), a, b);
    return difference ? [refusal(difference)] : [];
  });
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
  if (JSON.stringify(a.options) !== JSON.stringify(b.options))
    return `${a.name} cannot mirror ${b.name}: their forms differ`;
  return a.at && b.at && a.at.x !== b.at.x ? 'mirrored parts must be pinned at the same x' : undefined;
}

function differenceOf({ figures }: Device, a: Component, b: Component): string | undefined {
  for (const figure of figures) {
    const nominals = [a, b].map((part) => statedFigures(part).get(figure.name)?.nominal);
    if (nominals[0] === nominals[1]) continue;
    const [first, second] = nominals.map((nominal) => (nominal ? formatFigure(nominal, figure, 12) : 'none'));
    return `mirrored parts must be equal, but their values are ${first} and ${second}`;
  }
  if (a.cell !== b.cell || JSON.stringify(a.dimensions) !== JSON.stringify(b.dimensions)) {
    return 'mirrored parts must be equal, so give both the same dimensions and cell';
  }
  return undefined;
}

function portsFault(a: Port, b: Port): string | undefined {
  if (!a.side || !b.side || a.pad || b.pad) return undefined;
  if (b.side !== orientSide({ mirrored: true, quarterTurns: 0 }, a.side)) {
    const sides = 'north and south, both east, or both west';
    return `${a.side} and ${b.side} do not mirror about the east-west axis; the sides must be ${sides}`;
  }
  const apart = a.side !== b.side && a.atNm !== undefined && b.atNm !== undefined && a.atNm !== b.atNm;
  return apart ? 'mirrored ports on the north and south must have the same "at"' : undefined;
}
