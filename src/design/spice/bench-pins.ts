import { InputError } from '../../base/errors.js';
import { GROUND_NET } from '../design.js';
import { canonicalNet } from '../design-schema.js';
import { numberedPorts } from './bench-ports.js';
import { passiveValue } from './element.js';
import { isCall } from './flatten.js';
import type { Netlist, Subcircuit } from './netlist.js';
import type { Scope } from './scope.js';
import { isWire, readSource } from './source.js';
import type { Statement } from './statements.js';
import { netJoiner } from './wires.js';

/** In lower case. */
export function nodesOf(line: Statement): string[] {
  return line.words.slice(1, isCall(line) ? -1 : 3).map((node) => canonicalNet(node).toLowerCase());
}

/** The pins that may be ports, in order, and the wires by which every call ties pins to ground or to each other. */
export function pinsOnBench(
  top: Subcircuit,
  calls: Statement[],
  lines: Statement[],
  { globalNodes }: Netlist,
  scope: Scope,
): { pins: string[]; wires: string[][]; impedanceOhm?: number } {
  const wrong = calls.find((call) => nodesOf(call).length !== top.pins.length);
  if (wrong) {
    const reason = `.subckt ${top.name} has ${top.pins.length} pins, but ${nodesOf(wrong).length} nodes are given`;
    throw new InputError(`${wrong.words[0]}: ${reason}`, wrong.location);
  }
  const links = lines.filter((line) => isLink(line, scope));
  const netOf = netJoiner(links.map(nodesOf));
  const wires = [...globalNodes].filter((node) => netOf(node) === GROUND_NET).map((node) => [node, GROUND_NET]);
  const signals = top.pins.filter((pin) => canonicalNet(pin) !== GROUND_NET);
  if (calls.length === 0) return { pins: signals, wires };
  const callNets = calls.map((call) => nodesOf(call).map(netOf));
  const netsAt = new Map(top.pins.map((pin, index) => [pin, callNets.map((nets) => nets[index])]));
  const firstPins = new Map([[calls.map(() => GROUND_NET).join(), GROUND_NET]]);
  const pins = signals.filter((pin) => {
    const nets = netsAt.get(pin) ?? [];
    const first = firstPins.get(nets.join());
    if (first) wires.push([first, pin]);
    else firstPins.set(nets.join(), pin);
    if (first && first !== GROUND_NET)
      scope.note(calls[0].location, `the pins ${first} and ${pin} are tied together, so they are one port`);
    if (!first && nets.includes(GROUND_NET))
      scope.note(calls[0].location, `only some calls ground the pin ${pin}, so it is a port`);
    return !first || first === GROUND_NET;
  });
  const sources = lines
    .filter(({ text }) => /^v.*\sportnum\b/i.test(text))
    .map((line) => ({ ...readSource(line, scope), nets: nodesOf(line).map(netOf) }));
  const numbered = numberedPorts(sources);
  const supplies = new Map(
    lines
      .filter(({ text }) => /^v/i.test(text) && !/\s(ac|portnum|rser)\b/i.test(text))
      .map((line) => [nodesOf(line).map(netOf).sort().join(), line]),
  );
  for (const pin of pins) {
    const net = netsAt.get(pin)?.[0];
    const supply = supplies.get([net, GROUND_NET].sort().join());
    if (net === GROUND_NET || !(supply || (numbered.length > 0 && !numbered.some((port) => port.net === net))))
      continue;
    const bench = supply ? `holds it at the voltage of ${supply.words[0]}` : 'has no port there';
    scope.note(calls[0].location, `the pin ${pin} needs a pad, so it is a port, though the test bench ${bench}`);
  }
  const rank = (pin: string): number => {
    const index = numbered.findIndex(({ net }) => net === netsAt.get(pin)?.[0]);
    return index < 0 ? numbered.length : index;
  };
  return { pins: pins.sort((a, b) => rank(a) - rank(b)), wires, impedanceOhm: numbered[0]?.impedanceOhm };
}

/** Whether a line of the test bench is a wire. It is not laid out, so one that cannot be read is no fault. */
export function isLink(line: Statement, scope: Scope): boolean {
  try {
    return /^v/i.test(line.text) ? isWire(line, scope) : /^[rl]/i.test(line.text) && passiveValue(line, scope, 1) === 0;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
