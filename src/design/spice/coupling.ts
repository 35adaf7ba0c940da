import { InputError, type SourceLocation } from '../../base/errors.js';
import { DEVICES } from '../../devices/registry.js';
import type { Element } from './element.js';
import { isElement } from './element.js';

export interface Coupling {
  name: string;
  coils: string[];
  coefficient: number;
  location: SourceLocation;
}

/** Replaces each pair of coupled coils by the one device that they make. */
export function joinCoupledCoils(elements: Element[], couplings: Coupling[]): Element[] {
  const replacements = new Map<Element, Element[]>();
  for (const coupling of couplings.filter(({ coefficient }) => coefficient !== 0)) {
    const refuse = (reason: string): never => {
      throw new InputError(`${coupling.name}: ${reason}`, coupling.location);
    };
    if (coupling.coils.length !== 2) refuse('it must couple exactly two inductors');
    const [a, b] = coupling.coils.map(
      (coil) =>
        elements.find((element) => isElement('l', element) && element.name.toLowerCase() === coil.toLowerCase()) ??
        refuse(`there is no inductor ${coil}`),
    );
    const taken = [a, b].find((coil) => replacements.has(coil));
    if (taken) refuse(`${taken.name} is already coupled to another inductor`);
    const common = coupledDevice(a, b, coupling, refuse);
    const clashes = [...elements, ...[...replacements.values()].flat()].some(({ name }) => name === common.name);
    replacements.set(a, [clashes ? { ...common, name: coupling.name } : common]).set(b, []);
  }
  return elements.flatMap((element) => replacements.get(element) ?? [element]);
}

function coupledDevice(a: Element, b: Element, coupling: Coupling, refuse: (reason: string) => never): Element {
  const coils = [a, b].map(({ name, nets, values }) => ({ name, nets, inductanceH: values[0] }));
  const stem = /^(.+)_a$/.exec(a.name)?.[1];
  const name = stem && b.name === `${stem}_b` ? stem : `${a.name}_${b.name}`;
  let reason = '';
  for (const { type, windings } of DEVICES.all) {
    const made = windings?.fromNetlist?.(coils, coupling.coefficient) ?? reason;
    if (typeof made === 'string') reason = made;
    else if (Math.abs(coupling.coefficient) >= 1) refuse('the coupling of real coils lies between -1 and 1');
    else
      return {
        name,
        type,
        nets: made.nets,
        values: made.figures,
        coupledBy: coupling.name,
        location: coupling.location,
      };
  }
  return refuse(reason);
}
