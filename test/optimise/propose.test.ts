import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { balanceReports } from '../../src/circuit/balance.js';
import { goalReports } from '../../src/circuit/goals.js';
import { simulate } from '../../src/circuit/nodal.js';
import { mapFigures } from '../../src/devices/device.js';
import { SEARCH } from '../../src/floorplan/search-config.js';
import { entry } from '../../src/numeric/complex-matrix.js';
import { makeObjective } from '../../src/optimise/objective.js';
import { proposeValues } from '../../src/optimise/propose.js';
import { byScore } from '../../src/optimise/score.js';
import { decibels } from '../../src/rf/parameters.js';
import { designOf, largestDifference, nominalValues, part } from '../circuit/support.js';
import { example } from '../support/fixtures.js';
import { COIL_Q, dieNetwork, dieSurrogate, withParasitics } from './synthetic-die.js';

const scaledValue = (value, ...factors) => mapFigures(value, (figure, index) => figure * factors[index]);

const divider = example('dual-band-wilkinson').design;
const lowPass = example('low-pass').design;

const taskOf = (design) => ({ design, config: SEARCH, objective: makeObjective(design, SEARCH) });

function tune(design, die, options = {}) {
  let values = nominalValues(design);
  for (const trustRatio of [1.6, 1.3, 1.1]) {
    values = proposeValues(taskOf(design), dieSurrogate(design, die, values), { trustRatio, ...options }).values;
  }
  return values;
}

function changed(design, changes) {
  const components = design.components.map((component) => ({ ...component, ...changes[component.name]?.(component) }));
  return { ...design, components };
}

const modelsOf = (values) => new Map([...values].map(([name, value]) => [name, { value, q: COIL_Q }]));

describe('surrogate', () => {
  const die = withParasitics(divider, 1);
  const surrogate = dieSurrogate(divider, die);
  const random = seededRandom(2);
  const others = new Map(
    [...nominalValues(divider)].map(([name, value]) => [name, scaledValue(value, 0.6 + random(), 0.6 + random())]),
  );

  it('predicts what a fresh analysis finds for other values', () => {
    const truth = dieNetwork(divider, die, others);
    for (const [index, s] of surrogate.predict(modelsOf(others)).s.entries()) {
      expect(largestDifference(s, truth.s[index])).toBeLessThan(1e-9);
    }
  });

  it('linearises with an error of second order', () => {
    const about = modelsOf(others);
    const further = new Map([
      ['Lcom', { value: scaledValue(others.get('Lcom'), 1.0001, 0.9999), q: COIL_Q, skewH: 1e-13 }],
    ]);
    const exact = surrogate.predict(new Map([...about, ...further])).s[0];
    const change = largestDifference(exact, surrogate.predict(about).s[0]);
    expect(largestDifference(exact, surrogate.linearise(about)(further).s[0])).toBeLessThan(1e-3 * change);
  });
});

describe('proposed values', () => {
  it.each([1, 2, 3])('bring a divider with parasitics to its goals, with margin (seed %i)', (seed) => {
    const die = withParasitics(divider, seed);
    expect(goalReports(divider, dieNetwork(divider, die, nominalValues(divider))).some((goal) => !goal.met)).toBe(true);
    const values = tune(divider, die);
    for (const goal of goalReports(divider, dieNetwork(divider, die, values))) {
      expect(goal.marginDb).toBeGreaterThan(goal.sense === 'below' ? 2 : 0.2);
    }
    expect(new Set(['L1a', 'L1b', 'L2a', 'L2b'].map((name) => values.get(name))).size).toBe(1);
  });

  it('keep mirrored parts equal though they share no name', () => {
    const own = (component) => ({ value: { nominal: component.value.nominal } });
    const design = changed(divider, { L1a: own, L1b: own });
    const values = tune(design, withParasitics(design, 1));
    expect(values.get('L1a')).toBe(values.get('L1b'));
    expect(values.get('L1a')).not.toBe(values.get('L2a'));
  });

  it('honour locks, bounds, fixed dimensions and the reach of the cells', () => {
    const design = changed(lowPass, {
      C1: ({ value }) => ({ value: { ...value, locked: true } }),
      L2: ({ value }) => ({ value: { ...value, min: 3.9e-9 } }),
      C3: () => ({ dimensions: { widthNm: 90_000, heightNm: 87_000 } }),
    });
    const limits = (name) => (name === 'L4' ? { min: 3.8e-9, max: 4.1e-9 } : undefined);
    const values = tune(design, withParasitics(design, 4, 2), { limits });
    expect([values.get('C1'), values.get('C3')]).toEqual(['C1', 'C3'].map((name) => nominalValues(design).get(name)));
    expect(values.get('L2')).toBe(3.9e-9);
    expect(values.get('L4') * 1e9).toBeCloseTo(3.8, 9);
  });

  it('stay within the trust region and the odd/even ratios that can be drawn', () => {
    const surrogate = dieSurrogate(divider, withParasitics(divider, 2));
    const { values } = proposeValues(taskOf(divider), surrogate, {
      trustRatio: 1.2,
      ratioLimits: () => ({ min: 0.25, max: 0.255 }),
    });
    const { even, odd } = values.get('Lcom');
    expect(Math.abs(odd / even - 0.2525)).toBeLessThan(0.0025 + 1e-9);
    for (const { name, value } of divider.components.filter((component) => component.value)) {
      const move = Math.log(values.get(name) / value.nominal) / Math.log(1.2);
      expect(move).toBeLessThan(1 + 1e-9);
      expect(move).toBeGreaterThan((name.startsWith('L') ? -2 : -1) - 1e-9);
    }
  });

  it('skew the common inductor to cure an imbalance', () => {
    const stray = part('stray', 'inductor', 40e-9, ['tap_a', 'gnd']);
    const even = withParasitics(divider, 1, 0.1);
    const surrogate = dieSurrogate(divider, { ...even, components: [...even.components, stray] });
    const worstDeg = (options) => {
      const { predicted } = proposeValues(taskOf(divider), surrogate, { trustRatio: 1.15, ...options });
      return Math.max(...balanceReports(divider, predicted).map((row) => Math.abs(row.phaseDeg)));
    };
    expect(worstDeg({})).toBeLessThan(0.3 * worstDeg({ skewLimits: () => ({ min: 0, max: 0 }) }));
  });

  it("keep a filter's pass band, though its goals name only one frequency in it", () => {
    const die = withParasitics(lowPass, 2);
    const values = new Map([...nominalValues(die), ...tune(lowPass, die)]);
    const passBandHz = Array.from({ length: 24 }, (_, index) => (index + 1) * 0.1e9);
    for (const s of simulate(die, values, passBandHz, { q: COIL_Q }).s)
      expect(decibels(entry(s, 0, 0))).toBeLessThan(-15);
  });

  it('give up a little loss for smaller coils when the die is free to shrink', () => {
    const die = withParasitics(divider, 2);
    const coilsH = (values) =>
      4 * values.get('L1a') + 2 * values.get('L3a') + values.get('Lm') + values.get('Lcom').odd;
    const auto = tune({ ...divider, die: {} }, die);
    expect(coilsH(auto)).toBeLessThan(0.97 * coilsH(tune(divider, die)));
    expect(goalReports(divider, dieNetwork(divider, die, auto)).every((goal) => goal.met)).toBe(true);
  });

  it('move the few values that matter, and leave the rest', () => {
    const goals = [{ parameter: 'S21', to: 1, from: 0, sense: 'below', limitDb: -14, frequenciesHz: [2e9] }];
    const parts = [part('Rbig', 'resistor', 300, ['a', 'm']), part('Rsmall', 'resistor', 20, ['m', 'b'])];
    const design = designOf(['a', 'b'], parts, { goals });
    const values = tune(design, withParasitics(design, 1, 0.1));
    expect(values.get('Rbig')).toBeGreaterThan(400);
    expect(values.get('Rsmall')).toBeLessThan(20.5);
  });

  it('aim at the middle of a window between two goals', () => {
    const goal = { parameter: 'S21', to: 1, from: 0, frequenciesHz: [2e9] };
    const goals = [
      { ...goal, sense: 'above', limitDb: -7 },
      { ...goal, sense: 'below', limitDb: -6.6 },
    ];
    const design = designOf(['a', 'b'], [part('R', 'resistor', 100, ['a', 'b'])], { goals });
    const die = withParasitics(design, 1);
    expect(goalReports(design, dieNetwork(design, die, tune(design, die)))[0].valueDb).toBeCloseTo(-6.8, 1);
  });

  it('share out a miss that cannot be avoided', () => {
    const goals = [0, 1].map((to) => ({
      parameter: `S${to + 1}1`,
      to,
      from: 0,
      sense: 'below',
      limitDb: -8,
      frequenciesHz: [2e9],
    }));
    const design = designOf(['a', 'b'], [part('R', 'resistor', 200, ['a', 'b'])], { goals });
    const die = withParasitics(design, 1, 0.1);
    for (const goal of goalReports(design, dieNetwork(design, die, tune(design, die))))
      expect(goal.valueDb).toBeCloseTo(-6.02, 1);
  });
});

describe('the score of a response', () => {
  const networkAt = (q) => simulate(divider, nominalValues(divider), divider.frequenciesHz, { q });
  const scoreOf = (design, network) => makeObjective(design, SEARCH).score(network);

  it('worsens with loss, and has a miss just when a goal is missed', () => {
    const networks = [200, 60, 40, 30, 26, 24, 20, 10, 3].map(networkAt);
    const dies = networks.map((network) => ({ score: scoreOf(divider, network) }));
    expect(dies).toEqual(dies.toSorted(byScore));
    expect(dies.map(({ score }) => score.goalMiss > 0)).toEqual(
      networks.map((network) => goalReports(divider, network).some((goal) => !goal.met)),
    );
  });

  it('counts imbalance, unless the schematic is unequal on purpose', () => {
    const turned = networkAt(100);
    for (const s of turned.s) {
      const [cos, sin] = [Math.cos(0.03), Math.sin(0.03)];
      [s.re[6], s.im[6]] = [s.re[6] * cos - s.im[6] * sin, s.re[6] * sin + s.im[6] * cos];
    }
    expect(scoreOf(divider, turned).brokenGuards).toBe(1);
    expect(scoreOf(changed(divider, { L1a: () => ({ value: { nominal: 3e-9 } }) }), turned).brokenGuards).toBe(0);
  });
});
