import { seededRandom } from '../../src/base/random.js';
import { goalReports } from '../../src/circuit/goals.js';
import { simulate } from '../../src/circuit/nodal.js';
import { dividerDesignText } from '../../src/synth/design-text.js';
import { nominalValues } from '../circuit/support.js';
import { designFrom } from '../support/fixtures.js';

/** Band ratios from 1.15 to 2.4, between 0.7 and 6 GHz, to the nearest MHz. */
export function seededBandPairs(count) {
  const random = seededRandom(20);
  return Array.from({ length: count }, () => {
    const ratio = 1.15 + 1.25 * random();
    const lowHz = 0.7e9 * (6 / ratio / 0.7) ** random();
    return [lowHz, lowHz * ratio].map((bandHz) => 1e6 * Math.round(bandHz / 1e6));
  });
}

export function writtenDesign(divider) {
  return designFrom(dividerDesignText(divider, { name: 'divider', pdk: 'ipd3' }));
}

/** The worst reflection or isolation of a design file's rounded values, by nodal analysis. */
export function worstIdealDb(design) {
  const goals = goalReports(design, simulate(design, nominalValues(design), design.frequenciesHz));
  return Math.max(...goals.filter((goal) => goal.sense === 'below').map((goal) => goal.valueDb));
}
