import { InputError } from '../../base/errors.js';
import { LIMITS } from '../../input/limits.js';
import { suggestion } from '../../input/nearest.js';
import { GROUND_NET } from '../design.js';
import { canonicalNet } from '../design-schema.js';
import { type Coupling, joinCoupledCoils } from './coupling.js';
import { type Element, factor, PASSIVES, passiveValue, refuseElement } from './element.js';
import { definitionsOf, findSubcircuit, type Netlist, type Subcircuit } from './netlist.js';
import { Scope } from './scope.js';
import type { Statement } from './statements.js';

interface Instance {
  subcircuit: Subcircuit;
  /** Such as `X1.X2.`, before the names of its parts and its inner nets. */
  prefix: string;
  /** By node in lower case. A net keeps the spelling under which it was first met. */
  nets: Map<string, string>;
  scope: Scope;
  copies: number;
  callers: Subcircuit[];
}

interface Flat {
  netlist: Netlist;
  elements: Element[];
  couplings: Coupling[];
  globalNets: Map<string, string>;
  statements: number;
}

/** The parts of a subcircuit and of all within it. `call` is the line that uses it, whose parameters then apply. */
export function flatten(netlist: Netlist, subcircuit: Subcircuit, call?: Statement): Element[] {
  const nets = new Map(subcircuit.pins.map((pin) => [pin.toLowerCase(), pin]));
  const flat: Flat = { netlist, elements: [], couplings: [], globalNets: nets, statements: 0 };
  const scope = new Scope(subcircuit.parameters, new Scope(netlist.root.parameters), call && definitionsOf(call));
  expand({ subcircuit, prefix: '', nets, scope, copies: 1, callers: [] }, flat);
  return joinCoupledCoils(flat.elements, flat.couplings);
}

export function isCall({ words }: Statement): boolean {
  return /^x/i.test(words[0]) && words.length > 1;
}

export function calledName({ words }: Statement): string {
  return words[words.length - 1].toLowerCase();
}

function expand(instance: Instance, flat: Flat): void {
  const firsts = new Map<string, Statement>();
  for (const statement of instance.subcircuit.elements) {
    const { words, location } = statement;
    const first = firsts.get(words[0].toLowerCase());
    if (first) throw new InputError(`duplicate name ${words[0]}: it is also on line ${first.location.line}`, location);
    firsts.set(words[0].toLowerCase(), statement);
    if (++flat.statements > LIMITS.rows || flat.elements.length > 2 * LIMITS.parts) {
      throw new InputError(`the netlist expands past the limit of ${LIMITS.parts} parts`, location);
    }
    addStatement(statement, instance, flat);
  }
}

function addStatement(statement: Statement, instance: Instance, flat: Flat): void {
  const { words, location } = statement;
  const { prefix, scope, copies } = instance;
  // LTspice puts § between an element's letter and a name that starts with another.
  const nameOf = (word: string): string => prefix + word.replace('§', '');
  const letter = words[0][0].toLowerCase();
  const passive = PASSIVES.get(letter);
  if (passive) {
    const values = [passiveValue(statement, scope, copies, flat.netlist.notes)];
    const nets = words.slice(1, 3).map((node) => netOf(node, instance, flat));
    flat.elements.push({ name: nameOf(words[0]), type: passive.type, nets, values, location });
  } else if (letter === 'k') {
    const assigned = statement.assignments.get('k');
    const coefficient = scope.evaluate({ expression: assigned ?? words[words.length - 1], location }, words[0]);
    const coils = words.slice(1, assigned ? undefined : -1).map(nameOf);
    flat.couplings.push({ name: nameOf(words[0]), coils, coefficient, location });
  } else if (isCall(statement)) {
    expand(instanceOf(statement, `${nameOf(words[0])}.`, instance, flat), flat);
  } else {
    refuseElement(statement);
  }
}

function netOf(node: string, instance: Instance, flat: Flat): string {
  if (canonicalNet(node) === GROUND_NET) return GROUND_NET;
  const key = node.toLowerCase();
  const isGlobal = flat.netlist.globalNodes.has(key) && !instance.nets.has(key);
  const nets = isGlobal ? flat.globalNets : instance.nets;
  const net = nets.get(key) ?? (isGlobal ? node : instance.prefix + node);
  nets.set(key, net);
  return net;
}

function instanceOf(call: Statement, prefix: string, caller: Instance, flat: Flat): Instance {
  const { words, location } = call;
  const refuse = (reason: string): never => {
    throw new InputError(`${words[0]}: ${reason}`, location);
  };
  const known = [...flat.netlist.root.children.keys(), ...caller.subcircuit.children.keys()];
  const subcircuit =
    findSubcircuit(caller.subcircuit, calledName(call)) ??
    refuse(`there is no .subckt ${words.at(-1)}${suggestion(calledName(call), known)}`);
  const callers = [...caller.callers, caller.subcircuit];
  if (callers.includes(subcircuit)) refuse(`.subckt ${subcircuit.name} contains itself`);
  if (callers.length > LIMITS.nesting) refuse(`subcircuits nest deeper than the limit of ${LIMITS.nesting} levels`);
  const { name, pins, parameters } = subcircuit;
  const given = words.slice(1, -1).map((node) => netOf(node, caller, flat));
  if (given.length !== pins.length)
    refuse(`.subckt ${name} has ${pins.length} pins, but ${given.length} nodes are given`);
  const nets = new Map<string, string>();
  for (const [index, pin] of pins.entries()) {
    const bound = canonicalNet(pin) === GROUND_NET ? GROUND_NET : (nets.get(pin.toLowerCase()) ?? given[index]);
    if (bound !== given[index]) refuse(`pin ${pin} of ${name} is on ${bound}, so it cannot also be on ${given[index]}`);
    nets.set(pin.toLowerCase(), bound);
  }
  const scope = new Scope(parameters, caller.scope, definitionsOf(call));
  const copies = caller.copies * (parameters.has('m') ? 1 : factor(call, 'm', caller.scope));
  return { subcircuit, prefix, nets, scope, copies, callers };
}
