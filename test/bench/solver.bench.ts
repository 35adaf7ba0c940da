import { seriesImpedance } from '../../src/em/inductance.js';
import { fastHenryDeck } from '../../src/export/fasthenry.js';
import { fastHenryCases } from '../em/references.js';
import { fastHenryPath, runFastHenry } from '../em/run-fasthenry.js';
import { copperOnSilicon as stack } from '../em/stacks.js';

const RUNS = 7;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function coilRows() {
  const { name, conductors, ports, results } = fastHenryCases().find((each) => each.name.startsWith('spiral-330'));
  const reference = results.find(({ frequencyHz }) => frequencyHz === 2.4e9);
  const errors = ({ inductanceH, resistanceOhm }) =>
    [(inductanceH[0][0] * 1e9) / reference.inductanceNh[0][0], resistanceOhm[0][0] / reference.resistanceOhm[0][0]]
      .map((ratio, index) => `${'LR'[index]} ${(100 * ratio - 100).toFixed(1)} %`)
      .join(', ');
  // Each run is at a frequency of its own, so that it solves its cross-sections afresh.
  const runs = Array.from({ length: RUNS }, (_, run) => {
    const start = performance.now();
    return { ...seriesImpedance(stack, conductors, ports, 2.4e9 + run), elapsedMs: performance.now() - start };
  });
  const oursMs = median(runs.map(({ elapsedMs }) => elapsedMs));
  const ours = {
    what: `a coil of 2.5 turns at 2.4 GHz, median of ${RUNS}, with its error against FastHenry's 9 × 7 filaments`,
    measured: `${oursMs.toFixed(1)} ms (the first: ${runs[0].elapsedMs.toFixed(0)} ms); ${errors(runs[0])}`,
  };
  const what = 'the same coil in FastHenry with 7 × 5 filaments, whole process, and how many times longer that is';
  if (!fastHenryPath) return [ours, { what, measured: 'skipped: set FASTHENRY to its path', target: '5 ×' }];
  const model = { title: name, conductors, ports: [{ name, plus: ports[0].plus, minus: [ports[0].minus] }] };
  const deck = fastHenryDeck(stack, model, 2.4e9, ({ thicknessUm }) => [7, thicknessUm > 2 ? 5 : 2]);
  const theirs = runs.map(() => runFastHenry(deck));
  const theirsMs = median(theirs.map(({ elapsedMs }) => elapsedMs));
  const measured = `${theirsMs.toFixed(0)} ms, ${(theirsMs / oursMs).toFixed(0)} ×; ${errors(theirs[0])}`;
  return [ours, { what, measured, target: '5 ×', met: theirsMs >= 5 * oursMs }];
}

export async function run(): Promise<{ what: string; measured: string; target?: string; met?: boolean }[]> {
  return coilRows();
}
