import { eliminate, packedIndex, unitResponse } from '../../numeric/symmetric.js';
import { type Contact, connectedPieces } from './network.js';

export interface Resistor {
  branch: Contact;
  ohm: number;
}

/** Ground is a pad that states no current and 0 V. */
export interface DirectPad {
  contact: Contact;
  currentA?: number;
  voltageV?: number;
}

export interface DirectSolution {
  /** The size of a weighted sum of node voltages. */
  across(contact: Contact): number;
  /** A pad, by number, whose current has no way out. */
  deadEnd?: number;
}

/** What a supply holds a pad with. */
const SUPPLY_S = 1e6;

/**
 * Two cases whose sizes add. The stated currents return by the pads that state none, as if those were shorted.
 * The stated voltages hold their pads, while the others are open. Metal that floats is at 0 V.
 */
export function solveDirect(nodes: number, resistors: readonly Resistor[], pads: readonly DirectPad[]): DirectSolution {
  const pieces = connectedPieces([...resistors.map(({ branch }) => branch), ...pads.map(({ contact }) => contact)]);
  const pieceOf = ({ contact }: DirectPad): number => pieces.leaderOf(contact[0].node);
  const solve = (held: DirectPad[], sourceA: (pad: DirectPad) => number): Float64Array => {
    if (!pads.some(sourceA)) return new Float64Array(2 * nodes);
    const anchored = new Set(held.map(pieceOf));
    const system = eliminate(nodes + 1, nodes, (entries) => {
      const stamp = (branch: Contact, siemens: number): void => {
        for (const a of branch)
          for (const b of branch)
            if (b.node <= a.node) entries[2 * packedIndex(a.node, b.node)] += siemens * a.weight * b.weight;
      };
      for (const { branch, ohm } of resistors) stamp(branch, 1 / ohm);
      for (const { contact } of held) stamp(contact, SUPPLY_S);
      for (let node = 0; node < nodes; node++)
        if (pieces.leaderOf(node) === node && !anchored.has(node)) stamp([{ node, weight: 1 }], 1);
      for (const pad of pads)
        for (const { node, weight } of pad.contact) entries[2 * packedIndex(nodes, node)] += weight * sourceA(pad);
    });
    return unitResponse(system, nodes, 0);
  };
  const exits = pads.filter(({ currentA }) => currentA === undefined);
  const cases = [
    solve(exits, ({ currentA = 0 }) => currentA),
    solve(
      pads.filter(({ voltageV }) => voltageV !== undefined),
      ({ voltageV = 0 }) => SUPPLY_S * voltageV,
    ),
  ];
  const deadEnd = pads.findIndex((pad) => {
    const joined = pads.filter((other) => pieceOf(other) === pieceOf(pad));
    const netA = joined.reduce((sum, { currentA = 0 }) => sum + currentA, 0);
    return pad.currentA && !joined.some((other) => exits.includes(other)) && Math.abs(netA / pad.currentA) > 1e-6;
  });
  return {
    across: (contact) =>
      cases.reduce(
        (total, volts) =>
          total + Math.abs(contact.reduce((sum, { node, weight }) => sum + weight * volts[2 * node], 0)),
        0,
      ),
    deadEnd: deadEnd < 0 ? undefined : deadEnd,
  };
}
