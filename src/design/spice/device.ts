import { InputError, type SourceLocation } from '../../base/errors.js';
import { fileStem } from '../../input/file-name.js';
import { entriesOf, type Tree } from '../../input/tree.js';
import { GROUND_NET } from '../design.js';
import { canonicalNet } from '../design-schema.js';
import { isLink, nodesOf, pinsOnBench } from './bench-pins.js';
import { benchPorts } from './bench-ports.js';
import { joinCoupledCoils } from './coupling.js';
import type { Element } from './element.js';
import { type Circuit, calledName, copiesOf, flatten, isCall } from './flatten.js';
import { definitionsOf, type Guarded, type Netlist, type Subcircuit } from './netlist.js';
import { Scope } from './scope.js';
import type { Statement } from './statements.js';
import { netJoiner } from './wires.js';

/** What is laid out: a netlist without its test bench. */
export interface Device {
  name: string;
  elements: Element[];
  ports: { name: string; net: string }[];
  /** Where the test bench states it. */
  impedanceOhm?: number;
  /** The net that a node is on, once wires are joined. */
  netOf(node: string): string;
  location: SourceLocation;
}

/** With each coil an element of its own. */
type Uncoupled = Device & Pick<Circuit, 'couplings'>;

/** `givenPorts` is the `* ipd ports` comment, which outranks what a test bench implies. `parts` are the `* ipd part` ones. */
export function chooseDevice(netlist: Netlist, givenPorts: Tree | undefined, parts: ReadonlyMap<string, Tree>): Device {
  const { root } = netlist;
  const scope = new Scope(netlist);
  const lines = withoutTitle(root, scope).filter((line) => scope.holds(line));
  const isFlat = root.children.size === 0 || (!givenPorts && isWholeCircuit(lines, root, scope));
  const { couplings, ...found } = isFlat
    ? flatDevice(netlist, lines, scope, !!givenPorts)
    : subcircuitDevice(netlist, lines, scope, givenPorts);
  const device = { ...found, elements: joinCoupledCoils(found.elements, couplings, parts) };
  const [count, { length }] = [entriesOf(givenPorts).length, device.ports];
  if (!givenPorts || count === length || (isFlat && length === 0)) return device;
  const present = isFlat ? `the test bench has ${length}` : `.subckt ${device.name} has ${length} pins`;
  throw new InputError(`this line gives ${count} ports, but ${present}`, givenPorts.location);
}

/** To SPICE the first line is a title. One that calls a subcircuit is kept all the same. */
function withoutTitle({ elements, children, location }: Subcircuit, scope: Scope): Guarded[] {
  const [first, ...rest] = elements;
  if (first?.location.line !== 1 || first.location.file !== location.file) return elements;
  if (isCall(first) && children.has(calledName(first))) return elements;
  const nodes = new Set(rest.flatMap(nodesOf));
  const isElement =
    /^[rlcvi]\S* \S+ \S+ ([\d.{']|[ad]c\b)/i.test(first.words.join(' ')) &&
    nodesOf(first).every((node) => node === GROUND_NET || nodes.has(node));
  if (isElement) scope.note(first.location, `${first.words[0]} is left out, as the first line is a title`);
  if (!isElement || children.size > 0) return rest;
  throw new InputError(
    `SPICE takes the first line for a title, and so would lose ${first.words[0]}: put a title above it`,
    first.location,
  );
}

/** Whether the file's own level is a circuit between sources, and more than a test bench around one subcircuit. */
function isWholeCircuit(lines: Statement[], { children }: Subcircuit, scope: Scope): boolean {
  const matching = (pattern: RegExp): Statement[] => lines.filter(({ text }) => pattern.test(text));
  if (matching(/^[vi]/i).length === 0 || matching(/^[^rlckxvi]/i).length > 0) return false;
  const calls = lines.filter(isCall);
  const links = lines.filter((line) => isLink(line, scope));
  const parts = matching(/^[rlc]/i).filter((line) => !links.includes(line));
  if (matching(/^v.*\sportnum\b/i).length > 0) return calls.length !== 1 || parts.length > 0;
  const netOf = netJoiner(links.map(nodesOf));
  const nets = calls.flatMap((call) => [...new Set(nodesOf(call).map(netOf))]).filter((net) => net !== GROUND_NET);
  if (new Set(nets).size < nets.length) return true;
  // A bench has a resistor at each pin, and may have a few parts more, such as a DC block.
  const ownParts = parts.length - Math.min(matching(/^r/i).length, Math.max(nets.length, 2));
  const called = calls.map((call) => children.get(calledName(call))?.elements.length ?? 0);
  return ownParts > 0 && (new Set(calls.map(calledName)).size > 1 || ownParts >= Math.max(0, ...called));
}

function flatDevice(netlist: Netlist, lines: Guarded[], scope: Scope, hasPorts: boolean): Uncoupled {
  const { location } = netlist.root;
  const circuit = flatten(netlist, { ...netlist.root, elements: lines }, scope);
  const { elements, couplings, netOf } = joined(
    circuit,
    circuit.sources.flatMap(({ nets }) => nets),
    scope,
  );
  const ports = benchPorts(
    circuit.sources.map((source) => ({ ...source, nets: source.nets.map(netOf) })),
    elements,
  );
  if (ports.length === 0 && !hasPorts) {
    const remedy = 'put the parts between ".subckt NAME PIN…" and ".ends", so that its pins give the ports';
    throw new InputError(`the netlist has no subcircuit and no source: ${remedy}`, location);
  }
  const listed = ports.map(
    ({ net, owner, resistor }) =>
      `${net} (${[...new Set([owner, resistor ?? owner])].map(({ name }) => name).join(', ')})`,
  );
  if (ports.length > 0) scope.note(location, `the ports are ${listed.join(', ')}; all else is laid out`);
  return {
    name: fileStem(location.file),
    elements: elements.filter((element) => !ports.some(({ resistor }) => resistor === element)),
    couplings,
    ports: ports.map(({ net, owner }, index) => ({
      name: ports.findIndex((port) => port.net === net) === index ? net : owner.name,
      net,
    })),
    impedanceOhm: ports[0]?.impedanceOhm,
    netOf,
    location,
  };
}

function subcircuitDevice(netlist: Netlist, lines: Guarded[], scope: Scope, givenPorts: Tree | undefined): Uncoupled {
  const top = topSubcircuit({ ...netlist.root, elements: lines });
  const { name, pins, location } = top;
  const signals = pins.filter((pin) => canonicalNet(pin) !== GROUND_NET);
  const lastPlaces = new Map(signals.map((pin, index) => [pin.toLowerCase(), index]));
  const repeated = signals.find((pin, index) => lastPlaces.get(pin.toLowerCase()) !== index);
  if (repeated) throw new InputError(`.subckt ${name} lists the pin ${repeated} twice`, location);
  const calls = lines.filter((line) => isCall(line) && calledName(line) === name.toLowerCase());
  const ignored = lines.filter((line) => !calls.includes(line)).map(({ words }) => words[0]);
  if (ignored.length > 0) {
    scope.note(
      netlist.root.location,
      `only .subckt ${name} is laid out, not the elements outside it (${ignored.slice(0, 8).join(', ')})`,
    );
  }
  const isAlike = new Set(calls.map(({ assignments }) => [...assignments].sort().join())).size <= 1;
  if (!isAlike) scope.note(calls[1].location, `the calls of ${name} pass different parameters, so its own are used`);
  const call = isAlike ? calls[0] : undefined;
  const circuit = flatten(
    netlist,
    top,
    scope.enter(top, call && definitionsOf(call)),
    call && copiesOf(call, top, scope),
  );
  const isSettled = entriesOf(givenPorts).length === signals.length;
  const bench = pinsOnBench(top, isSettled ? [] : calls, lines, netlist, scope);
  const { elements, couplings, netOf } = joined(
    { ...circuit, wires: [...circuit.wires, ...bench.wires] },
    signals,
    scope,
  );
  for (const line of lines.filter((candidate) => !calls.includes(candidate))) {
    const isInner = (net: string): boolean =>
      net !== GROUND_NET && !signals.includes(net) && elements.some(({ nets }) => nets.includes(net));
    const node = nodesOf(line).find((key) => netlist.globalNodes.has(key) && isInner(netOf(key)));
    if (!node) continue;
    const reason = `it reaches into ${name} by the .global node ${node}: make that a pin, or ground`;
    throw new InputError(`${line.words[0]}: ${reason}`, line.location);
  }
  const grounded = bench.pins.filter((pin) => netOf(pin) === GROUND_NET);
  for (const pin of grounded) scope.note(location, `the pin ${pin} is tied to ground, so it is not a port`);
  const ports = bench.pins.filter((pin) => !grounded.includes(pin)).map((pin) => ({ name: pin, net: netOf(pin) }));
  return { name, elements, couplings, ports, impedanceOhm: bench.impedanceOhm, netOf, location };
}

/** The parts once wires have joined their nets, without those that wires short. */
function joined(
  circuit: Circuit,
  preferred: string[],
  scope: Scope,
): Pick<Uncoupled, 'elements' | 'couplings' | 'netOf'> {
  const nets = [...circuit.wires.flat(), ...circuit.elements.flatMap((element) => element.nets), ...preferred];
  const spellings = new Map(nets.map((net) => [net.toLowerCase(), net]));
  const spelt = (node: string): string => spellings.get(node.toLowerCase()) ?? node;
  const join = netJoiner(
    circuit.wires.map((wire) => wire.map(spelt)),
    preferred,
  );
  const netOf = (node: string): string => join(spelt(canonicalNet(node)));
  // A part written with one node at both ends is a slip, and is left to be refused.
  const slips = new Set(circuit.elements.filter(({ nets: [a, b] }) => a === b).map(({ name }) => name));
  const rewired = circuit.elements.map((element) => ({ ...element, nets: element.nets.map(netOf) }));
  const { couplings } = circuit;
  const coupled = couplings.flatMap(({ coils, coefficient }) => (coefficient === 0 ? [] : coils));
  const elements = rewired.filter(({ name, nets: ends, location }) => {
    const isCoupled = coupled.some((coil) => coil.toLowerCase() === name.toLowerCase());
    const isShorted = ends[0] === ends[1] && !isCoupled && !slips.has(name);
    if (isShorted) scope.note(location, `${name} is shorted by a wire, so it is left out`);
    return !isShorted;
  });
  return { elements, couplings, netOf };
}

/** The subcircuit that no other uses. Among several, the one that the file calls, or the one named as the file is. */
function topSubcircuit(root: Subcircuit): Subcircuit {
  const { file } = root.location;
  const callsIn = ({ elements }: Subcircuit): string[] => elements.filter(isCall).map(calledName);
  const callsWithin = (outer: Subcircuit): string[] =>
    [...outer.children.values()].flatMap((inner) => [...callsIn(inner), ...callsWithin(inner)]);
  const all = [...root.children.values()];
  const [used, called] = [new Set(callsWithin(root)), new Set(callsIn(root))];
  const preferences: ((subcircuit: Subcircuit) => boolean)[] = [
    ({ name }) => !used.has(name.toLowerCase()),
    ({ name }) => called.has(name.toLowerCase()),
    ({ location }) => location.file === file,
    ({ name }) => name.toLowerCase() === fileStem(file).toLowerCase(),
  ];
  const [top, ...rivals] = preferences.reduce(
    (left, prefers) => (left.some(prefers) ? left.filter(prefers) : left),
    all,
  );
  if (rivals.length === 0) return top;
  const names = [top, ...rivals.slice(0, 7)].map(({ name }) => name).join(', ');
  const remedy = 'name the file after the one to lay out, or remove the others';
  throw new InputError(`more than one subcircuit could be the design (${names}): ${remedy}`, rivals[0].location);
}
