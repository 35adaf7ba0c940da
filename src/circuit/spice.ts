import { type Component, type Design, GROUND_NET } from '../design/design.js';
import type { Layout, PartType, PartValue } from '../layout/layout.js';
import { commentText } from '../rf/comment.js';

const ELEMENT_LETTERS: Readonly<Record<PartType, string>> = {
  inductor: 'L',
  'common-inductor': 'L',
  capacitor: 'C',
  resistor: 'R',
};

/** A SPICE subcircuit of the parts as drawn, with one pin for each port. `ipd build` reads it back. */
export function spiceSubcircuit(design: Design, layout: Pick<Layout, 'parts' | 'ports'>): string {
  const values = new Map(layout.parts.map((part) => [part.name, part.cell.achieved]));
  const ports = design.ports.map((port) => ({
    ...port,
    side: layout.ports.find((placed) => placed.name === port.name)?.side ?? port.side,
  }));
  return schematicSubcircuit({ ...design, ports }, values);
}

/** The schematic with ideal parts of the given values. Ground is node 0. */
export function schematicSubcircuit(design: Design, values: ReadonlyMap<string, PartValue>): string {
  const freshNode = uniqueNamer(['0', GROUND_NET]);
  const freshElement = uniqueNamer([]);
  const nodes = new Map([[GROUND_NET, '0']]);
  const nodeOf = (net: string): string => {
    const node = nodes.get(net) ?? freshNode(net);
    nodes.set(net, node);
    return node;
  };
  const elements = new Map<string, string>();
  const body = design.components.flatMap((part) => {
    const value = values.get(part.name);
    if (value === undefined) throw new Error(`No value was given for ${part.name}`);
    const { lines, name } = elementLines(part, value, part.nets.map(nodeOf), freshElement);
    if (name) elements.set(part.name, name);
    return lines;
  });
  // A pin may be listed only once, so a second port on a net is joined to it by a source of zero volts.
  const pins = design.ports.map(({ name, net }, index) => {
    if (net !== GROUND_NET && design.ports.findIndex((port) => port.net === net) === index) return nodeOf(net);
    const pin = freshNode(name);
    body.push(`${freshElement(`V${pin}`)} ${pin} ${nodeOf(net)} 0`);
    return pin;
  });
  const name = uniqueNamer([])(design.name);
  return [
    `* ${commentText(design.name)}: ideal parts, without loss, wiring or coupling. Ground is node 0.`,
    `* Pins: ${commentText(design.ports.map((port) => port.name).join(', '))}`,
    ...designComments(design, nodeOf, elements),
    `.subckt ${name} ${pins.join(' ')}`,
    ...body,
    `.ends ${name}`,
    '',
  ].join('\n');
}

type Namer = (wanted: string) => string;

/** SPICE ignores case and gives most punctuation a meaning. */
function uniqueNamer(reserved: string[]): Namer {
  const taken = new Set(reserved);
  return (wanted) => {
    const stem = wanted.replace(/[^A-Za-z0-9_]/gu, '_') || '_';
    let name = stem;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}_${count}`;
    taken.add(name.toLowerCase());
    return name;
  };
}

function elementLines(
  part: Component,
  value: PartValue,
  [a, b, join]: string[],
  freshElement: Namer,
): { lines: string[]; name?: string } {
  const letter = ELEMENT_LETTERS[part.type];
  const stem = part.name[0]?.toUpperCase() === letter && /^[a-z]/i.test(part.name) ? part.name : letter + part.name;
  if (typeof value === 'number') {
    const name = freshElement(stem);
    return { name, lines: [`${name} ${a} ${b} ${spiceNumber(value)}`] };
  }
  const selfH = spiceNumber((value.even + value.odd) / 2);
  const coupling = (value.even - value.odd) / (value.even + value.odd);
  const [first, second] = [freshElement(`${stem}_a`), freshElement(`${stem}_b`)];
  return {
    lines: [
      `${first} ${a} ${join} ${selfH}`,
      `${second} ${b} ${join} ${selfH}`,
      `${freshElement(`K${stem}`)} ${first} ${second} ${Number(coupling.toPrecision(10))}`,
    ],
  };
}

function spiceNumber(value: number): string {
  const rounded = Number(value.toPrecision(10));
  return rounded >= 1 ? String(rounded) : rounded.toExponential();
}

/** What a netlist cannot say, as entries of a design file. */
function designComments(design: Design, nodeOf: Namer, elements: ReadonlyMap<string, string>): string[] {
  const inGigahertz = (frequencyHz: number): string => `${Number((frequencyHz / 1e9).toPrecision(12))}GHz`;
  const portNames = design.ports.map((port) => port.name);
  const entries = {
    name: design.name,
    frequencies: design.frequenciesHz.map(inGigahertz),
    impedance: `${design.impedanceOhm}ohm`,
    ports: new Map(design.ports.map(({ name, net, side }) => [name, { net: nodeOf(net), side }])),
    symmetry: design.symmetry
      .map((pair) => pair.map((name) => elements.get(name) ?? portNames.find((port) => port === name)))
      .filter((pair) => !pair.includes(undefined)),
    goals: design.goals.map((goal) => ({
      parameter: goal.parameter,
      [goal.sense]: `${goal.limitDb}dB`,
      at: goal.frequenciesHz.map(inGigahertz),
    })),
    pads: padsEntry(design.pads),
    lettering: design.lettering || undefined,
  };
  return Object.entries(entries)
    .filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value !== undefined))
    .map(([key, value]) => `* ipd ${key}: ${asciiJson(value)}`);
}

function padsEntry({ style, sizeNm, pitchNm }: Design['pads']): object | undefined {
  const [size, pitch] = [sizeNm, pitchNm].map((lengthNm) => lengthNm && `${lengthNm / 1000}um`);
  return style === 'probe' && !size && !pitch ? undefined : { style, size, pitch };
}

/** A Map keeps its order, which an object with keys such as "2" and "1" would not. */
function asciiJson(value: unknown): string {
  if (value instanceof Map) return `{${[...value].map((pair) => pair.map(asciiJson).join(':')).join(',')}}`;
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(/[^ -~]/g, escaped);
}
