import { InputError } from '../../base/errors.js';
import { LIMITS } from '../../input/limits.js';
import { suggestion } from '../../input/nearest.js';
import { GROUND_NET } from '../design.js';
import { canonicalNet } from '../design-schema.js';
import type { Coupling } from './coupling.js';
import { type Element, factor, PASSIVES, passiveValue, refuseElement } from './element.js';
import { definitionsOf, findSubcircuit, type Netlist, type Subcircuit } from './netlist.js';
import type { Scope } from './scope.js';
import { isWire, readSource, type Source } from './source.js';
import type { Statement } from './statements.js';

/** A circuit with its subcircuits expanded. */
export interface Circuit {
  elements: Element[];
  couplings: Coupling[];
  /** Pairs of nets that 0 V, 0 Ω or 0 H joins. */
  wires: string[][];
  /** Only the file's own level may have any. */
  sources: Source[];
}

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

interface Flat extends Circuit {
  netlist: Netlist;
  globalNets: Map<string, string>;
  statements: number;
}

/** The parts of a subcircuit, or of the file's own level, and of all within it. */
export function flatten(netlist: Netlist, subcircuit: Subcircuit, scope: Scope, copies = 1): Circuit {
  const nets = new Map(subcircuit.pins.map((pin) => [pin.toLowerCase(), pin]));
  const flat: Flat = { netlist, elements: [], couplings: [], wires: [], sources: [], globalNets: nets, statements: 0 };
  expand({ subcircuit, prefix: '', nets, scope, copies, callers: [] }, flat);
  return flat;
}

/** The `m=` of a call counts copies in parallel, unless the subcircuit has a parameter of that name. */
export function copiesOf(call: Statement, { parameters }: Subcircuit, caller: Scope): number {
  return parameters.has('m') ? 1 : factor(call, 'm', caller);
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
    if (++flat.statements > LIMITS.rows || flat.elements.length > 2 * LIMITS.parts) {
      throw new InputError(`the netlist expands past the limit of ${LIMITS.parts} parts`, location);
    }
    if (!instance.scope.holds(statement)) continue;
    const first = firsts.get(words[0].toLowerCase());
    if (first) throw new InputError(`duplicate name ${words[0]}: it is also on line ${first.location.line}`, location);
    firsts.set(words[0].toLowerCase(), statement);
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
  const nets = (): string[] => words.slice(1, 3).map((node) => netOf(node, instance, flat));
  if (copies !== 1 && (letter === 'k' || statement.assignments.has('m'))) {
    scope.note(location, `${words[0]} is copied by the m= of its subcircuit, which ngspice 39 does not do here`);
  }
  if (passive) {
    const [name, value] = [nameOf(words[0]), passiveValue(statement, scope, copies)];
    if (value > 0) flat.elements.push({ name, type: passive.type, nets: nets(), values: [value], location });
    else if (letter !== 'c') flat.wires.push(nets());
    if (value === 0)
      scope.note(location, `${name} is ${letter === 'c' ? 'zero, so it is left out' : 'taken for a wire'}`);
  } else if (letter === 'v' && isWire(statement, scope)) {
    flat.wires.push(nets());
  } else if ('vi'.includes(letter) && words.length > 2 && !instance.subcircuit.parent) {
    flat.sources.push({ ...readSource(statement, scope), nets: nets() });
  } else if (letter === 'k') {
    const assigned = statement.assignments.get('k');
    const coefficient = scope.evaluate({ expression: assigned ?? words[words.length - 1], location }, words[0]);
    const coils = words.slice(1, assigned ? undefined : -1).map(nameOf);
    const isCopied = ({ words: [name], assignments }: Statement): boolean =>
      assignments.has('m') && coils.some((coil) => coil.toLowerCase() === nameOf(name).toLowerCase());
    if (instance.subcircuit.elements.some(isCopied)) {
      throw new InputError(`${words[0]}: a coupled coil cannot have "m=": write its whole value`, location);
    }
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
  const isGlobal = flat.netlist.globalNodes.has(key);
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
  const { name, pins } = subcircuit;
  const given = words.slice(1, -1).map((node) => netOf(node, caller, flat));
  if (given.length !== pins.length)
    refuse(`.subckt ${name} has ${pins.length} pins, but ${given.length} nodes are given`);
  const nets = new Map<string, string>();
  for (const [index, pin] of pins.entries()) {
    const bound = canonicalNet(pin) === GROUND_NET ? GROUND_NET : (nets.get(pin.toLowerCase()) ?? given[index]);
    if (bound !== given[index]) refuse(`pin ${pin} of ${name} is on ${bound}, so it cannot also be on ${given[index]}`);
    nets.set(pin.toLowerCase(), bound);
  }
  const scope = caller.scope.enter(subcircuit, definitionsOf(call));
  const copies = caller.copies * copiesOf(call, subcircuit, caller.scope);
  return { subcircuit, prefix, nets, scope, copies, callers };
}
