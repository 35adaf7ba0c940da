import { randomBelow, seededRandom } from '../../src/base/random.js';
import { designFrom } from './fixtures.js';

const RANGES = { inductor: [0.3, 25, 'nH'], capacitor: [0.05, 50, 'pF'], resistor: [10, 10_000, 'ohm'] };
const MIXES = [
  ['inductor', 'capacitor', 'capacitor', 'resistor'],
  ['inductor', 'capacitor'],
  ['capacitor', 'resistor'],
  ['inductor'],
];
export const SHAPES = ['ladder', 'ring', 'bridge', 'star', 'tangle', 'floating'];

function designText(name, ports, parts) {
  const lines = (entries) => entries.map((entry) => `  ${entry}`).join('\n');
  return `name: ${name}\ndie: auto\nfrequencies: [2.4GHz]\nports:\n${lines(ports)}\ncomponents:\n${lines(parts)}\n`;
}

/** The pairs of nodes that `count` parts join; node −1 is ground. Every node is on two or more, but for ladder ends. */
function branchesOf(shape, count, pick) {
  const nodes = Math.max(2, Math.round(count * (shape === 'tangle' ? 0.35 : 0.5)));
  const chain = Array.from({ length: nodes - 1 }, (_, node) => [node, node + 1]);
  const skeleton = {
    ladder: chain,
    floating: chain,
    tangle: chain,
    ring: [...chain, [nodes - 1, 0]],
    star: chain.map(([, node]) => [0, node]),
    bridge: [...chain, ...chain.slice(1).map(([, node]) => [node - 2, node])],
  }[shape].slice(0, count);
  const branches = [...skeleton];
  for (let node = nodes - 1; branches.length < count; node = (node + nodes - 1) % nodes) {
    const across = shape === 'floating' || (shape === 'tangle' && pick(3) > 0);
    branches.push([node, across ? (node + 1 + pick(nodes - 1)) % nodes : -1]);
  }
  return { nodes, branches };
}

/** 3 to `mostParts` parts over the cells' whole ranges, 1 to 8 ports, and no hints. */
export function randomDesignText(seed, mostParts = 40) {
  const random = seededRandom(seed);
  const pick = (count) => randomBelow(random, count);
  const shape = SHAPES[seed % SHAPES.length];
  const { nodes, branches } = branchesOf(shape, 3 + pick(mostParts - 2), pick);
  const mix = MIXES[pick(2) === 0 ? 0 : pick(MIXES.length)];
  const netOf = (node) => (node < 0 ? 'gnd' : `n${node}`);
  const parts = branches.map((ends, index) => {
    const type = mix[pick(mix.length)];
    const [least, most, unit] = RANGES[type];
    const value = (least * (most / least) ** random()).toPrecision(4);
    return `X${index + 1}: { type: ${type}, value: ${value}${unit}, nets: [${ends.map(netOf)}] }`;
  });
  const all = Array.from({ length: nodes }, (_, node) => node);
  const loose = all.filter((node) => branches.filter((ends) => ends.includes(node)).length < 2);
  const portNodes = new Set(loose);
  for (const wanted = Math.min(nodes, 1 + pick(8)); portNodes.size < wanted; ) portNodes.add(pick(nodes));
  const ports = [...portNodes].map((node, index) => `P${index + 1}: { net: ${netOf(node)} }`);
  return designText(`${shape}_${seed}`, ports, parts);
}

export function randomDesign(seed, mostParts?) {
  return designFrom(randomDesignText(seed, mostParts));
}

/** Shunt capacitors and series coils in turn, every one of another value. */
export function ladderText(count) {
  const parts = Array.from({ length: count }, (_, index) => {
    const node = Math.floor(index / 2);
    const spread = 1 + ((index * 37) % 101) / 101;
    return index % 2 === 0
      ? `C${index + 1}: { type: capacitor, value: ${spread.toFixed(3)}pF, nets: [n${node}, gnd] }`
      : `L${index + 1}: { type: inductor, value: ${(2 * spread).toFixed(3)}nH, nets: [n${node}, n${node + 1}] }`;
  });
  const ports = ['P1: { net: n0, side: west }', `P2: { net: n${Math.floor(count / 2)}, side: east }`];
  return designText(`ladder_${count}`, ports, parts);
}
