import { InputError, type SourceLocation } from '../../base/errors.js';
import { formatQuantity } from '../../base/format.js';
import type { Element } from './element.js';

export interface Coupling {
  name: string;
  coils: string[];
  coefficient: number;
  location: SourceLocation;
}

/** A netlist gives L and k to about this many digits, and the even and odd values can be no better. */
const DIGITS = 9;

/** Replaces each pair of coupled coils by one common inductor. */
export function joinCoupledCoils(elements: Element[], couplings: Coupling[]): Element[] {
  const replacements = new Map<Element, Element[]>();
  for (const coupling of couplings.filter(({ coefficient }) => coefficient !== 0)) {
    const refuse = (reason: string): never => {
      throw new InputError(`${coupling.name}: ${reason}`, coupling.location);
    };
    if (coupling.coils.length !== 2) refuse('it must couple exactly two inductors');
    const [a, b] = coupling.coils.map(
      (coil) =>
        elements.find(({ name, type }) => type === 'inductor' && name.toLowerCase() === coil.toLowerCase()) ??
        refuse(`there is no inductor ${coil}`),
    );
    const taken = [a, b].find((coil) => replacements.has(coil));
    if (taken) refuse(`${taken.name} is already coupled to another inductor`);
    const common = commonInductor(a, b, coupling, refuse);
    const clashes = [...elements, ...[...replacements.values()].flat()].some(({ name }) => name === common.name);
    replacements.set(a, [clashes ? { ...common, name: coupling.name } : common]).set(b, []);
  }
  return elements.flatMap((element) => replacements.get(element) ?? [element]);
}

function commonInductor(a: Element, b: Element, coupling: Coupling, refuse: (reason: string) => never): Element {
  const only = 'only two equal coils that share one node can be drawn coupled, as a common inductor';
  const [selfH, otherH] = [a.values[0], b.values[0]];
  if (Math.abs(selfH / otherH - 1) > 10 ** -DIGITS) {
    refuse(
      `${a.name} is ${formatQuantity(selfH, 'H', DIGITS)} and ${b.name} is ${formatQuantity(otherH, 'H', DIGITS)}; ${only}`,
    );
  }
  const joins = a.nets.filter((net) => b.nets.includes(net));
  if (joins.length !== 1)
    refuse(`${a.name} and ${b.name} share ${joins.length === 0 ? 'no node' : 'both nodes'}; ${only}`);
  if (Math.abs(coupling.coefficient) >= 1) refuse('the coupling of real coils lies between -1 and 1');
  const [joinInA, joinInB] = [a, b].map(({ nets }) => nets.indexOf(joins[0]));
  // The dot is on each coil's first node. Currents toward the join aid each other when the dots are placed alike.
  const aiding = joinInA === joinInB ? coupling.coefficient : -coupling.coefficient;
  const stem = /^(.+)_a$/.exec(a.name)?.[1];
  return {
    name: stem && b.name === `${stem}_b` ? stem : `${a.name}_${b.name}`,
    type: 'common-inductor',
    nets: [a.nets[1 - joinInA], b.nets[1 - joinInB], joins[0]],
    values: [1 + aiding, 1 - aiding].map((ratio) => Number((selfH * ratio).toPrecision(DIGITS))),
    coupledBy: coupling.name,
    location: coupling.location,
  };
}
