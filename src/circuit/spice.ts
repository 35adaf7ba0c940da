import { type Component, type Design, GROUND_NET } from '../design/design.js';
import type { Layout, PartType, PartValue } from '../layout/layout.js';
import { commentText } from '../rf/comment.js';
import { designComments, spiceRounded } from './spice-comments.js';

const ELEMENT_LETTERS: Readonly<Record<PartType, string>> = {
  inductor: 'L',
  'common-inductor': 'L',
  capacitor: 'C',
  resistor: 'R',
};

/** As a node or a subcircuit, each is ground, a keyword or a vector's name to some simulator. */
const KEYWORDS =
  `0 00 ${GROUND_NET} null temper time hertz frequency ac dc all allv alli ally param params poly table value
  agauss gauss aunif unif limit`.split(/\s+/);

/**
 * A SPICE subcircuit of the parts as drawn, with one pin for each port. `ipd build` reads it back, and looks for
 * `design.pdk` from the folder in which it is saved.
 */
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
  const freshNode = uniqueNamer(KEYWORDS);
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
    elements.set(part.name, name);
    return lines;
  });
  // A pin may be listed only once, so a second port on a net is joined to it by a source of zero volts.
  const pins = design.ports.map(({ name, net }, index) => {
    if (net !== GROUND_NET && design.ports.findIndex((port) => port.net === net) === index) return nodeOf(net);
    const pin = freshNode(name);
    body.push(`${freshElement(`V${pin}`)} ${pin} ${nodeOf(net)} 0`);
    return pin;
  });
  const name = uniqueNamer(KEYWORDS)(design.name);
  return [
    // No name starts or ends a line, where it could pass for a setting or a continuation.
    `* Design ${commentText(design.name)}: ideal parts, without loss, wiring or coupling. Ground is node 0.`,
    `* Pins: ${commentText(design.ports.map((port) => port.name).join(', '))}.`,
    ...designComments(design, values, nodes, elements),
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
): { lines: string[]; name: string } {
  const letter = ELEMENT_LETTERS[part.type];
  const stem = part.name[0]?.toUpperCase() === letter && /^[a-z]/i.test(part.name) ? part.name : letter + part.name;
  if (typeof value === 'number') {
    const name = freshElement(stem);
    return { name, lines: [`${name} ${a} ${b} ${spiceNumber(value)}`] };
  }
  const selfH = spiceNumber((value.even + value.odd) / 2);
  const coupling = (value.even - value.odd) / (value.even + value.odd);
  const [first, second] = [freshElement(`${stem}_a`), freshElement(`${stem}_b`)];
  const name = freshElement(`K${stem}`);
  return {
    name,
    lines: [
      `${first} ${a} ${join} ${selfH}`,
      `${second} ${b} ${join} ${selfH}`,
      `${name} ${first} ${second} ${spiceRounded(coupling)}`,
    ],
  };
}

function spiceNumber(value: number): string {
  const rounded = spiceRounded(value);
  return rounded >= 1 ? String(rounded) : rounded.toExponential();
}
