import { InputError } from '../../base/errors.js';
import { GROUND_NET } from '../design.js';
import type { Element } from './element.js';
import { isElement } from './element.js';
import type { Source } from './source.js';

/** Where a test bench meets the circuit. */
export interface BenchPort {
  net: string;
  impedanceOhm: number;
  /** The source or load that stands there. */
  owner: Source | Element;
  /** The resistor that belongs to the bench, and not on the die. */
  resistor?: Element;
}

const REMEDY =
  'make each port a source such as "V1 in 0 portnum 1 z0 50", or put the parts in a .subckt whose pins are the ports';
const LOAD_NAME = /^r_?(l|ld|load|t|term|o|out|port)_?\d*$/i;
const PORT_NET = /^(v?out(put)?|p|port|load)_?\w?$/i;

function refuse({ name, location }: Source | Element, reason: string): never {
  throw new InputError(`${name}: ${reason}`, location);
}

/** The ports of a flat netlist, in order: its numbered sources, or else its sources and then its loads. */
export function benchPorts(sources: Source[], elements: Element[]): BenchPort[] {
  const numbered = numberedPorts(sources);
  const driving = sources.length === 1 ? sources : sources.filter(({ drives }) => drives);
  const idle = sources.find((source) =>
    numbered.length > 0 ? source.portNumber === undefined : !driving.includes(source),
  );
  if (idle) refuse(idle, `it is a source but not a port, and cannot be laid out; ${REMEDY}`);
  if (numbered.length > 0) return numbered;
  const driven = driving.map((source) => drivenPort(source, elements));
  return ofOneImpedance([...driven, ...loadPorts(driven, elements)]);
}

export function numberedPorts(sources: Source[]): BenchPort[] {
  const numbered = sources.filter(({ portNumber }) => portNumber !== undefined);
  numbered.sort((a, b) => Number(a.portNumber) - Number(b.portNumber));
  return ofOneImpedance(
    numbered.map((source, index) => {
      if (source.portNumber !== index + 1) refuse(source, 'ports must be numbered 1, 2, 3 and so on, each once');
      if (source.nets[1] !== GROUND_NET) refuse(source, "a port's second node must be ground");
      return { net: source.nets[0], impedanceOhm: Number(source.impedanceOhm), owner: source };
    }),
  );
}

function ofOneImpedance(ports: BenchPort[]): BenchPort[] {
  const [first] = ports;
  const other = ports.find(({ impedanceOhm }) => impedanceOhm !== first.impedanceOhm);
  if (!other) return ports;
  return refuse(
    other.owner,
    `it is a port of ${other.impedanceOhm} Ω and ${first.owner.name} one of ${first.impedanceOhm} Ω, but all ports must have one impedance`,
  );
}

/** The end that is not `net`, if the other one is. */
function farEnd({ nets }: Source | Element, net: string): string | undefined {
  return nets.includes(net) ? nets.find((end) => end !== net) : undefined;
}

function drivenPort(source: Source, elements: Element[]): BenchPort {
  const net = farEnd(source, GROUND_NET) ?? refuse(source, 'one end of a source must be ground');
  if (source.impedanceOhm) return { net, impedanceOhm: source.impedanceOhm, owner: source };
  const isVoltage = /^v/i.test(source.name);
  const [resistor, rival] = elements.filter((element) =>
    isVoltage ? element.nets.includes(net) : isElement('r', element) && farEnd(element, net) === GROUND_NET,
  );
  if (rival || !isElement('r', resistor)) {
    refuse(source, `it needs one resistor in ${isVoltage ? 'series' : 'parallel'} to be a port; ${REMEDY}`);
  }
  return {
    net: (isVoltage && farEnd(resistor, net)) || net,
    impedanceOhm: resistor.values[0],
    owner: source,
    resistor,
  };
}

/** A load is a resistor to ground that is named as one, or the only one that matches the source. */
function loadPorts(driven: BenchPort[], elements: Element[]): BenchPort[] {
  const shunts = elements.flatMap((resistor): BenchPort[] => {
    const net = isElement('r', resistor) && !resistor.name.includes('.') && farEnd(resistor, GROUND_NET);
    const isTaken = driven.some((port) => port.resistor === resistor);
    return net && !isTaken ? [{ net, impedanceOhm: resistor.values[0], owner: resistor, resistor }] : [];
  });
  const named = shunts.filter(({ owner }) => LOAD_NAME.test(owner.name));
  const matched = shunts.filter(
    ({ net, impedanceOhm }) =>
      impedanceOhm === driven[0]?.impedanceOhm && ![...driven, ...named].some((port) => port.net === net),
  );
  const atOutputs = matched.filter(({ net }) => PORT_NET.test(net));
  const isSingle = named.length === 0 && matched.length === 1;
  const loads = isSingle ? matched : shunts.filter((shunt) => named.includes(shunt) || atOutputs.includes(shunt));
  const doubtful =
    loads.length === 0 && driven.length === 1
      ? (matched[0] ?? shunts[0])
      : loads.find((load) => loads.some((other) => other !== load && other.net === load.net));
  if (doubtful) refuse(doubtful.owner, `it may be a load or a part; ${REMEDY}`);
  return loads;
}
