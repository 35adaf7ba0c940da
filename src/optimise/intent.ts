// What the schematic shows that its designer wants, though no goal says so.

import { type BalancePoint, balancePoints, imbalanceAt } from '../circuit/balance.js';
import { judgedNetwork } from '../circuit/embedding.js';
import { lumpedLeads } from '../circuit/lumped-leads.js';
import { wrapDeg } from '../circuit/measures.js';
import { simulate, standInValue } from '../circuit/nodal.js';
import { type Design, nominalValue } from '../design/design.js';
import { divisorOf, type Goal } from '../design/specification.js';
import { singleEnded } from '../rf/mixed-mode.js';
import type { Network } from '../rf/network.js';
import { decibels, parameterAt } from '../rf/parameters.js';

/** Mirrored ports that the schematic feeds this equally are to stay so. */
const IN_PHASE = { amplitudeDb: 0.1, phaseDeg: 1, leastDb: -25 };
/** A balun's halves are not mirror images. Within `seen` of antiphase, it may lose `slack` against its schematic. */
const ANTIPHASE = { seen: { amplitudeDb: 1.5, phaseDeg: 15 }, slack: { amplitudeDb: 0.5, phaseDeg: 3 }, leastDb: -8 };

/**
 * Goals on the balance of ports that the schematic feeds equally: mirrored ones in phase, and any two in antiphase.
 * Others differ on purpose. The design's own goal on a pair's imbalance or common mode takes their place.
 */
export function impliedGoals(design: Design): Goal[] {
  if (design.ports.length < 3) return [];
  const schematic = schematicAt(design, design.frequenciesHz);
  const carries = ({ to, from, frequencyHz }: BalancePoint, leastDb: number): boolean =>
    decibels(parameterAt(schematic, to[0], from, frequencyHz)) > leastDb;
  const isOpen = (point: BalancePoint): boolean => !isStated(design, point);
  const inPhase = balancePoints(design)
    .filter(isOpen)
    .flatMap((point) => {
      const { amplitudeDb, phaseDeg } = imbalanceAt(schematic, point);
      const isEqual = Math.abs(amplitudeDb) < IN_PHASE.amplitudeDb && Math.abs(phaseDeg) < IN_PHASE.phaseDeg;
      return isEqual && carries(point, IN_PHASE.leastDb) ? balanceGoals(point, 0, IN_PHASE) : [];
    });
  const antiphase = (design.components.every(nominalValue) ? everySplit(design) : balancePoints(design))
    .filter(isOpen)
    .flatMap((point) => {
      const { seen, slack, leastDb } = ANTIPHASE;
      const { amplitudeDb, phaseDeg } = imbalanceAt(schematic, point);
      const [offDb, offDeg] = [Math.abs(amplitudeDb), Math.abs(wrapDeg(phaseDeg - 180))];
      if (!(offDb < seen.amplitudeDb && offDeg < seen.phaseDeg && carries(point, leastDb))) return [];
      return balanceGoals(point, 180, {
        amplitudeDb: Math.round(10 * (offDb + slack.amplitudeDb)) / 10,
        phaseDeg: Math.round(offDeg + slack.phaseDeg),
      });
    });
  return [...inPhase, ...antiphase];
}

function everySplit({ ports, frequenciesHz }: Design): BalancePoint[] {
  const numbers = [...ports.keys()];
  return numbers.flatMap((from) =>
    numbers
      .flatMap((first) => numbers.slice(first + 1).map((second): [number, number] => [first, second]))
      .filter((to) => !to.includes(from))
      .flatMap((to) => frequenciesHz.map((frequencyHz) => ({ from, to, frequencyHz }))),
  );
}

function isStated({ goals, differential = [] }: Design, { to: pair }: BalancePoint): boolean {
  const isPair = (ports: number[]): boolean => pair.every((port) => ports.includes(port));
  const plus = differential.find(isPair)?.[0];
  return goals.some((goal) => {
    const over = divisorOf(goal);
    if (over) return isPair([goal.to, over.to]) || isPair([goal.from, over.from]);
    const { modes = [], to, from } = goal;
    return modes[0] !== modes[1] && [to, from].some((port, end) => port === plus && modes[end] === 'c');
  });
}

function balanceGoals(
  { from, to, frequencyHz }: BalancePoint,
  aimDeg: number,
  { amplitudeDb, phaseDeg }: { amplitudeDb: number; phaseDeg: number },
): Goal[] {
  const [path, over] = to.map((port) => singleEnded(port, from));
  const goal = { ...path, sense: 'below' as const, frequenciesHz: [frequencyHz] };
  return [
    { ...goal, limitDb: amplitudeDb, measure: { kind: 'amplitude', over } },
    { ...goal, limitDb: 0, measure: { kind: 'phase', over, aimDeg, limitDeg: phaseDeg } },
  ];
}

/** The stated values with ideal parts, as goals see them: with the package and the terminations. */
export function schematicAt(design: Design, frequenciesHz: number[]): Network {
  return judgedNetwork(design, bareSchematicAt(design, frequenciesHz));
}

/** What a port model of the die stands for: with a physical package's leads, and nothing else around it. */
export function bareSchematicAt(design: Design, frequenciesHz: number[]): Network {
  const values = new Map(
    design.components.map((part) => [part.name, nominalValue(part) ?? standInValue(design, part)]),
  );
  return lumpedLeads(design)(simulate(design, values, frequenciesHz));
}
