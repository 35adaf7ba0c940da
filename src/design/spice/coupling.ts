import { InputError, type SourceLocation } from '../../base/errors.js';
import type { Device } from '../../devices/device.js';
import { DEVICES } from '../../devices/registry.js';
import { valueNumbers } from '../../gds/annotations.js';
import { Groups, groupBy } from '../../geometry/groups.js';
import { entriesOf, type Tree } from '../../input/tree.js';
import type { Element } from './element.js';
import { isElement } from './element.js';

export interface Coupling {
  name: string;
  coils: string[];
  coefficient: number;
  location: SourceLocation;
}

/** A K line with the two coils that it names. */
interface Link extends Coupling {
  pair: Element[];
}

/** `NAME.cir` has ten digits. */
const SAME_WITHIN = 1e-7;

/** Replaces coupled coils by the one device that they make. `comments` are the `* ipd part` lines, by lower-case name. */
export function joinCoupledCoils(
  elements: Element[],
  couplings: Coupling[],
  comments: ReadonlyMap<string, Tree>,
): Element[] {
  const links = couplings.filter(({ coefficient }) => coefficient !== 0).map((it) => linkOf(it, elements));
  const groups = new Groups<Element>();
  for (const { pair } of links) groups.join(pair[0], pair[1]);
  const replacements = new Map<Element, Element[]>();
  for (const own of groupBy(links, ({ pair }) => groups.leaderOf(pair[0])).values()) {
    const coils = [...new Set(own.flatMap(({ pair }) => pair))];
    const [a, b] = coils.map(({ name }) => name);
    const stem = /^(.+)_a$/.exec(a)?.[1];
    const name = stem && b === `${stem}_b` ? stem : `${a}_${b}`;
    const last = own[own.length - 1];
    const devices = describedBy(comments.get(name.toLowerCase()) ?? comments.get(last.name.toLowerCase()));
    const made = own.length === 1 ? fromPair(last, devices) : fromTapped(coils, own, devices);
    const clashes = [...elements, ...[...replacements.values()].flat()].some((other) => other.name === name);
    for (const coil of coils) replacements.set(coil, []);
    replacements.set(coils[0], [
      { name: clashes ? last.name : name, ...made, coupledBy: last.name, location: last.location },
    ]);
  }
  return elements.flatMap((element) => replacements.get(element) ?? [element]);
}

function refuse({ name, location }: Coupling, reason: string): never {
  throw new InputError(`${name}: ${reason}`, location);
}

function linkOf(coupling: Coupling, elements: Element[]): Link {
  if (coupling.coils.length !== 2) refuse(coupling, 'it must couple exactly two inductors');
  const pair = coupling.coils.map(
    (coil) =>
      elements.find((element) => isElement('l', element) && element.name.toLowerCase() === coil.toLowerCase()) ??
      refuse(coupling, `there is no inductor ${coil}`),
  );
  if (pair[0] === pair[1]) refuse(coupling, `it couples ${pair[0].name} to itself`);
  if (Math.abs(coupling.coefficient) >= 1) refuse(coupling, 'the coupling of real coils lies between -1 and 1');
  return { ...coupling, pair };
}

/** The devices that have every figure and key of a part's comment, each in the form that those ask for. */
function describedBy(comment: Tree | undefined): Device[] {
  const written = new Map(entriesOf(comment).map(([key, { content }]) => [key, content !== 'false']));
  const names = [...DEVICES.figures.map(({ name }) => name), ...DEVICES.ownKeys().map(([key]) => key)];
  const devices = DEVICES.types.map((type) => DEVICES.of({ type, options: Object.fromEntries(written) }));
  const fitting = devices.filter(({ figures, keys = {} }) =>
    names.every((key) => !written.has(key) || key in keys || figures.some(({ name }) => name === key)),
  );
  // A key that none takes is refused with the part's other entries.
  return fitting.some(({ branches }) => branches.length > 1) ? fitting : devices;
}

type Made = Pick<Element, 'type' | 'nets' | 'values'>;

function fromPair(link: Link, devices: Device[]): Made {
  const coils = link.pair.map(({ name, nets, values }) => ({ name, nets, inductanceH: values[0] }));
  for (const { type, windings } of devices) {
    const made = windings?.fromNetlist?.(coils, link.coefficient);
    if (made) return { type, nets: made.nets, values: made.figures };
  }
  return fromTapped(link.pair, [link], devices);
}

/** The halves of a tapped winding are coils of their own, as `NAME.cir` writes them. Nothing may be lost in joining them. */
function fromTapped(coils: Element[], links: Link[], devices: Device[]): Made {
  const device = devices.find(({ windings, branches }) => windings && branches.length === coils.length);
  const last = links[links.length - 1];
  if (!device?.windings || links.length > (coils.length * (coils.length - 1)) / 2) {
    const again = links.slice(1).flatMap((link, at) => {
      const taken = link.pair.find((coil) => links.slice(0, at + 1).some(({ pair }) => pair.includes(coil)));
      return taken ? [{ link, taken }] : [];
    });
    const { link, taken } = again[0] ?? { link: last, taken: coils[0] };
    const remedy = coils.length > 2 ? '; for a winding with a centre tap, use a transformer in a design file' : '';
    return refuse(link, `${taken.name} is already coupled to another inductor${remedy}`);
  }
  const { type, branches, windings } = device;
  const couplingOf = (a: Element, b: Element): number =>
    a === b ? 1 : (links.find(({ pair }) => pair.includes(a) && pair.includes(b))?.coefficient ?? 0);
  const matrix = coils.map((a) => coils.map((b) => couplingOf(a, b) * Math.sqrt(a.values[0] * b.values[0])));
  const value = windings.valueFrom(matrix);
  const nets: string[] = [];
  for (const [at, ends] of branches.entries()) for (const end of [0, 1]) nets[ends[end]] = coils[at].nets[end];
  const isSame =
    branches.every((ends, at) => ends.every((terminal, end) => nets[terminal] === coils[at].nets[end])) &&
    windings
      .inductancesH(value)
      .every((row, at) => row.every((henry, column) => Math.abs(matrix[at][column] / henry - 1) < SAME_WITHIN));
  if (!isSame) {
    const names = coils.map(({ name }) => name).join(', ');
    refuse(last, `${names} do not make a tapped ${type} as ipd writes one: change its values in a design file`);
  }
  return { type, nets, values: valueNumbers(value).map((figure) => Number(figure.toPrecision(9))) };
}
