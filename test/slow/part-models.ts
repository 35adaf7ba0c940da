// The SPICE model of `ipd cell` in ngspice against its Touchstone file, at the ends of each device's range and on seeded parts.
import { seededRandom } from '../../src/base/random.js';
import { row, table } from '../em/tables.js';
import { runBuiltIpd } from '../support/built.js';
import { caseCount } from '../support/fuzz.js';
import { scratchFolder } from '../support/outside.js';
import { canJudge, judgeModels } from '../support/part-models.js';

const MOST_ERROR = 0.02;
const random = seededRandom(3);
const between = (least, most) => Number((least * (most / least) ** random()).toPrecision(3));
const maybe = (flags) => (random() < 0.5 ? flags : '');

const ENDS = [
  ...['0.05pF', '50pF', '600pF'].map((value) => `capacitor --value ${value}`),
  ...['10ohm', '10kohm'].map((value) => `resistor --value ${value}`),
  ...['0.3nH', '25nH --shape octagon --symmetric --tap'].map((value) => `inductor --value ${value}`),
  'transformer --primary 1nH --secondary 1nH --k 0.7 --style stacked --secondary-tap',
  'transformer --primary 1nH --secondary 3nH --k 0.15',
];

function seededParts() {
  const [evenNh, primaryNh] = [between(1, 8), between(0.5, 6)];
  return [
    `capacitor --value ${between(5, 50)}pF --aspect ${between(1, 4)}`,
    `resistor --value ${between(10, 1e4)}ohm`,
    `inductor --value ${between(0.3, 25)}nH --shape octagon ${maybe('--symmetric')}`,
    `common-inductor --even ${evenNh}nH --odd ${between(0.24 * evenNh, 0.44 * evenNh)}nH`,
    `transformer --primary ${primaryNh}nH --secondary ${between(primaryNh / 2, 3 * primaryNh)}nH --k ${between(0.3, 0.5)} ` +
      `--primary-tap ${maybe('--secondary-tap')} ${maybe('--shape octagon')}`,
  ];
}

function main() {
  table('SPICE models', 'part', 'up to, GHz', 'S in ngspice', 'stated: S and Z', 'loss', '');
  for (const part of [...ENDS, ...Array.from({ length: caseCount(1) }, seededParts).flat()]) {
    const [type, ...flags] = part.trim().split(/ +/);
    const folder = scratchFolder();
    const run = runBuiltIpd(['cell', type, ...flags, '--touchstone', 'part', '--spice', 'part.cir'], folder);
    if (run.status !== 0) throw new Error(`${part}: ${run.stderr}`);
    const { topHz, error, stated, statedLoss, gain, complaints, hasNegative } = judgeModels(folder, type);
    const isMet = Math.max(error, stated) <= MOST_ERROR && gain < 1 + 1e-6 && !complaints && !hasNegative;
    const percents = [error, stated, statedLoss].map((share) => `${(100 * share).toFixed(2)} %`);
    row(part, (topHz / 1e9).toFixed(2), ...percents, isMet ? 'met' : `MISSED ${complaints}`);
    if (!isMet) process.exitCode = 1;
  }
}

if (canJudge) main();
else console.log('Skipped: ngspice or scikit-rf is not installed.');
