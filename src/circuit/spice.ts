import { type Component, type Design, GROUND_NET, padSites } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { type Device, figureAt } from '../devices/device.js';
import type { Layout, PartValue } from '../layout/layout.js';
import { commentText } from '../rf/comment.js';
import { designComments, spiceRounded } from './spice-comments.js';

/** As a node or a subcircuit, each is ground, a keyword or a vector's name to some simulator. */
const KEYWORDS =
  `0 00 ${GROUND_NET} null temper time hertz frequency ac dc all allv alli ally param params poly table value
  agauss gauss aunif unif limit`.split(/\s+/);

/**
 * A SPICE subcircuit of the parts as drawn, with one pin for each port and then each bias pad. `ipd build` reads it back, and looks for
 * `design.pdk` from the folder in which it is saved.
 */
export function spiceSubcircuit(design: Design, layout: Pick<Layout, 'parts' | 'ports'>): string {
  const values = new Map(layout.parts.map((part) => [part.name, part.cell.achieved]));
  const ports = design.ports.map((port) => ({
    ...port,
    side: port.pad ? port.side : (layout.ports.find((placed) => placed.name === port.name)?.side ?? port.side),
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
    const { lines, name } = elementLines(deviceOf(design, part), part, value, part.nets.map(nodeOf), freshElement);
    elements.set(part.name, name);
    return lines;
  });
  const sites = padSites(design);
  // A pin may be listed only once, so a second port on a net is joined to it by a source of zero volts.
  const pins = sites.map(({ name, net }, index) => {
    if (net !== GROUND_NET && sites.findIndex((port) => port.net === net) === index) return nodeOf(net);
    const pin = freshNode(name);
    body.push(`${freshElement(`V${pin}`)} ${pin} ${nodeOf(net)} 0`);
    return pin;
  });
  const name = uniqueNamer(KEYWORDS)(design.name);
  return [
    // No name starts or ends a line, where it could pass for a setting or a continuation.
    `* Design ${commentText(design.name)}: ideal parts, without loss, wiring or coupling. Ground is node 0.`,
    `* Pins: ${commentText(sites.map((site) => site.name).join(', '))}.`,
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

/** An element for each branch, and a K line for each pair of them. The part goes by the name of its last line. */
function elementLines(
  { spiceLetter: letter, branches, windings }: Device,
  part: Component,
  value: PartValue,
  nodes: string[],
  freshElement: Namer,
): { lines: string[]; name: string } {
  const stem = part.name[0]?.toUpperCase() === letter && /^[a-z]/i.test(part.name) ? part.name : letter + part.name;
  const matrix = windings?.inductancesH(value);
  const names = branches.map((_, at) =>
    freshElement(branches.length > 1 ? `${stem}_${String.fromCharCode(97 + at)}` : stem),
  );
  const lines = branches.map(([plus, minus], at) => [
    names[at],
    nodes[plus],
    nodes[minus],
    spiceNumber(matrix?.[at][at] ?? figureAt(value, at)),
  ]);
  matrix?.forEach((row, second) => {
    for (const [first, mutualH] of row.slice(0, second).entries()) {
      const coupling = spiceRounded(mutualH / Math.sqrt(matrix[first][first] * row[second]));
      lines.push([freshElement(`K${stem}`), names[first], names[second], String(coupling)]);
    }
  });
  return { name: lines[lines.length - 1][0], lines: lines.map((words) => words.join(' ')) };
}

function spiceNumber(value: number): string {
  const rounded = spiceRounded(value);
  return rounded >= 1 ? String(rounded) : rounded.toExponential();
}
