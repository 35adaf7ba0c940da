import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadDesign, portsNamedFrom } from '../../src/apps/node/load.js';
import { viewedFile } from '../../src/apps/node/view-source.js';
import { goalConflict } from '../../src/circuit/goal-feasibility.js';
import { schematicSubcircuit } from '../../src/circuit/spice.js';
import { checkDesignObject } from '../../src/design/check-design-object.js';
import { bandGuards } from '../../src/optimise/guards.js';
import { impliedGoals } from '../../src/optimise/intent.js';
import { describeGoal, formatSignedMargin, formatValue } from '../../src/report/goal-text.js';
import { nominalValues } from '../circuit/support.js';
import { runBuiltIpd } from '../support/built.js';
import { designFrom, example } from '../support/fixtures.js';
import { judgedByScikitRf } from '../support/judge.js';
import { hasPythonModule, scratchFolder } from '../support/outside.js';
import { refusal } from '../support/refusal.js';

const balun = (more, [first, second] = ['ant', 'p']) => `frequencies: [2.44GHz]
ports: { A: ${first}, P: ${second}, N: n }
components:
  L1: { type: inductor, value: 4.6nH, nets: [ant, p] }
  C1: { type: capacitor, value: 0.92pF, nets: [p, gnd] }
  C2: { type: capacitor, value: 0.92pF, nets: [ant, n] }
  L2: { type: inductor, value: 4.6nH, nets: [n, gnd] }
${more}`;

const EVERY_KEY = `differential: [[P, N]]
package: { signal: 0.4nH, ground: 0.1nH }
goals:
  - { parameter: S11, below: -15dB, band: [2GHz, 2.9GHz] }
  - { parameter: Sds21, above: -2dB, ripple: 0.3dB, band: [2GHz, 2.9GHz] }
  - { parameter: Scs21, below: -22dB, at: [2.4GHz, 2.5GHz] }
  - { parameter: Sdd22, below: -10dB }
  - { parameter: S12, above: -6dB, phase: -90deg, within: 30deg }
  - { imbalance: [S21, S31], amplitude: 0.7dB, phase: 180deg, within: 4deg, band: [2GHz, 2.9GHz] }
  - { parameter: Sds21, groupDelay: { below: 0.3ns, above: 50ps, ripple: 20ps }, band: [2.3GHz, 2.6GHz] }`;

/** A design with every key, an antenna in 75 Ω and a lossy, lopsided, non-reciprocal feed, in a folder of its own. */
function withFiles(more = EVERY_KEY, antenna = '1.5 0.5 100\n2.2 0.3 20\n2.75 0.2 -70\n3.5 0.6 -150') {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'antenna.s1p'), `# GHz S MA R 75\n${antenna}\n`);
  const feed = '# MHz S RI R 60\n1000 .1 0 .9 -.2 .8 -.2 0 .2\n4000 .2 .1 .6 -.6 .5 -.6 -.1 .1\n';
  writeFileSync(join(folder, 'feed.s2p'), feed);
  const ports = ['{ net: ant, impedance: antenna.s1p, block: feed.s2p }', '{ net: p, impedance: 35-12j ohm }'];
  writeFileSync(join(folder, 'balun.yaml'), balun(more, ports));
  return { folder, path: join(folder, 'balun.yaml') };
}

describe('a specification', () => {
  it.skipIf(!hasPythonModule('skrf'))('is judged as scikit-rf judges the bare Touchstone file', () => {
    const { folder, path } = withFiles();
    const run = runBuiltIpd([
      'sim',
      path,
      '--q',
      '30',
      '--json',
      '-o',
      join(folder, 'b.s3p'),
      '--plot',
      join(folder, 'b.svg'),
    ]);
    expect(run.stderr).toMatch(
      /Nothing is extrapolated, .* antenna.s1p and feed.s2p cover only 1.5\d* GHz to 3.\d+ GHz/,
    );
    const { goals } = JSON.parse(run.stdout);
    const outside = judgedByScikitRf(loadDesign(path).design, join(folder, 'b.s3p'), join(folder, 'b.packaged.s3p'));
    expect(goals).toHaveLength(13);
    for (const [row, { valueDb, measure }] of goals.entries())
      expect((measure?.value ?? valueDb) / outside.values[row]).toBeCloseTo(1, measure?.unit === 's' ? 2 : 5);
    expect(outside.packagedError).toBeLessThan(1e-6);
    expect(readFileSync(join(folder, 'b.svg'), 'utf8')).toContain('S21/S31 phase less 180°');
  });

  it("survives a netlist's comments in another folder, and reaches the workbench", () => {
    const { folder, path } = withFiles();
    const { design, files } = loadDesign(path);
    expect(files).toEqual(expect.arrayContaining([join(folder, 'antenna.s1p'), join(folder, 'feed.s2p')]));
    const out = join(folder, 'out');
    mkdirSync(out);
    const moved = { ...design, ports: portsNamedFrom(out, design) };
    writeFileSync(join(out, 'balun.cir'), schematicSubcircuit(moved, nominalValues(design)));
    const kept = ({ goals, ports, differential, package: given }) =>
      JSON.parse(
        JSON.stringify({ goals, ports, differential, given }, (key, it) => (key === 'source' ? undefined : it)),
      );
    expect(kept(loadDesign(join(out, 'balun.cir')).design)).toEqual(kept(moved));
    expect(() => checkDesignObject(design)).not.toThrow();
    expect(
      viewedFile(path)
        .read()
        .source.included.map(({ found }) => found.file),
    ).toEqual(['antenna.s1p', 'feed.s2p']);
  });

  it.each(['35-12j ohm', '35 − j12', '(35-12i) Ω', '3.5e1-1.2e+1j', '0.035 - 0.012j kohm'])('reads %s', (text) => {
    const { ports } = designFrom(balun('', [`{ net: ant, impedance: "${text}" }`, 'p']));
    expect(ports[0].termination).toEqual({ re: 35, im: -12 });
  });

  it.each([
    ['{ parameter: S21, above: -1dB, band: [2GHz, 1GHz] }', /:8: goal S21: a band runs from a lower/],
    ['{ parameter: S21, above: -1dB, band: [1GHz, 2GHz], at: 1GHz }', /"at" or "band", not both/],
    ['{ parameter: S21, ripple: 1dB }', /ripple needs a "band"/],
    ['{ parameter: Sds21, above: -1dB }', /port 2 is in no pair/],
    ['{ parameter: Sds31, above: -1dB }]\ndifferential: [[P, N]', /write 2 for 3/],
    [']\ndifferential: [[P, P]', /port P is named twice/],
    ['{ imbalance: [S21, S31] }', /give a limit/],
    ['{ imbalance: [S21, S31], phase: 180deg }', /"phase" needs "within"/],
    ['{ imbalance: [S21, S31], below: -1dB }', /not "below"/],
    ['{ parameter: S21, groupDelay: { below: 2 } }', /has no unit/],
    ['{ below: -1dB }', /"parameter" is missing/],
  ])('refuses the goal %s', (goal, message) => {
    expect(refusal(() => designFrom(balun(`goals: [${goal}]`)))).toMatch(message);
  });

  it('refuses terminations that cannot be used', () => {
    const port = (impedance) => refusal(() => designFrom(balun('', [`{ net: ant, impedance: ${impedance} }`, 'p'])));
    expect(port('0+50j')).toMatch(/takes no power/);
    expect(port('antenna')).toMatch(/is not an impedance/);
    const load = (...given) => refusal(() => loadDesign(withFiles(...given).path));
    expect(load(EVERY_KEY, '2.1 0 0\n3 0 0')).toMatch(
      /:2: port A: antenna.s1p covers 2.1 GHz to 3 GHz, .* needs 2 GHz/,
    );
    expect(load(EVERY_KEY, '2 0 0\n2.2 1.01 0\n3 0 0')).toMatch(/takes no power at 2.2 GHz/);
  });

  it('is impossible only where bands overlap, and within one set of modes', () => {
    const conflict = (...goals) => goalConflict(designFrom(balun(`differential: [[P, N]]\ngoals: [${goals}]`)))?.reason;
    const passes = (name, band = '2GHz, 3GHz') => `{ parameter: ${name}, above: -1dB, band: [${band}] }`;
    expect(conflict(passes('S21'), passes('S31', '2.5GHz, 4GHz'))).toMatch(/cannot both be met at 2.5 GHz/);
    expect(conflict(passes('S21'), '{ parameter: S31, above: -1dB }')).toMatch(/at 2.44 GHz/);
    expect(conflict(passes('S21'), passes('S31', '3.1GHz, 4GHz'))).toBeUndefined();
    expect(conflict(passes('Sds21'), passes('Scs21'))).toMatch(/power that enters A/);
    expect(
      conflict(passes('Sds21'), '{ parameter: Scs21, below: -30dB }', '{ parameter: S31, above: -3.5dB }'),
    ).toBeUndefined();
    expect(conflict('{ imbalance: [S21, S31], amplitude: 1dB, within: 5deg }')).toBeUndefined();
  });

  it("implies a balun's balance, unless the design states its own", () => {
    const implied = (goal) => impliedGoals(designFrom(balun(`differential: [[P, N]]\ngoals: [${goal}]`)));
    expect(implied('')).toMatchObject([
      { parameter: 'S21', limitDb: 0.5, measure: { kind: 'amplitude', over: { parameter: 'S31' } } },
      { measure: { kind: 'phase', aimDeg: 180, limitDeg: 3 } },
    ]);
    expect(implied('{ imbalance: [S31, S21], within: 180deg }')).toEqual([]);
    expect(implied('{ parameter: Scs21, below: -20dB }')).toEqual([]);
    expect(impliedGoals(example('coupler').design)).toEqual([]);
  });

  it('needs no guard when its goals are bands', () => {
    const { design } = example('low-pass');
    const goals = design.goals.map((goal) => ({
      ...goal,
      band: true,
      frequenciesHz: [0.9, 1].map((share) => share * goal.frequenciesHz[0]),
    }));
    expect(bandGuards({ ...design, goals })).toEqual([]);
  });

  it('is shown with the digits that its verdict needs', () => {
    const goal = { parameter: 'S11', sense: 'below', limitDb: -15, valueDb: -14.9996, met: false };
    expect([describeGoal, formatValue, formatSignedMargin].map((show) => show(goal))).toEqual([
      'S11 ≤ −15',
      '−14.9996',
      '−0.0004',
    ]);
    expect(formatValue({ ...goal, limitDb: -0.705, valueDb: -0.7051 })).toBe('−0.71');
    expect(formatValue({ ...goal, limitDb: -0.706, valueDb: -0.7059 })).toBe('−0.7059');
  });
});
