import { describe, expect, it } from 'vitest';
import { extract } from '../../src/em/extract.js';
import { build } from '../../src/flow/build.js';
import { tradeoff } from '../../src/flow/tradeoff.js';
import { readGds } from '../../src/gds/read.js';
import { dieConductors } from '../../src/layout/layout.js';
import { decibels, parameterAt, scatteringFromImpedance } from '../../src/rf/parameters.js';
import { checkGds } from '../../src/verify/check.js';
import { faultsOf, partNamed } from '../support/dies.js';
import { designFrom, example, ipd3 } from '../support/fixtures.js';

describe('the tuned divider', () => {
  const { design, pdk } = example('dual-band-wilkinson');
  let tuned: ReturnType<typeof build>;
  const result = () => {
    tuned ??= build(design, pdk, { corners: true });
    return tuned;
  };

  it('meets every goal and is balanced, where the stated values did not', { timeout: 600_000 }, () => {
    const { report } = result();
    expect(report).toMatchObject({ stage: 'tuned', status: 'ok', die: { areaMm2: 9.9 } });
    expect(report.goals.filter((goal) => goal.met)).toHaveLength(12);
    expect(report.goals.some((goal) => goal.sense === 'below' && goal.untunedDb > goal.limitDb)).toBe(true);
    for (const { amplitudeDb, phaseDeg } of report.balance) {
      expect(Math.abs(amplitudeDb)).toBeLessThan(0.1);
      expect(Math.abs(phaseDeg)).toBeLessThan(1);
    }
  });

  it('is centred for yield', () => {
    expect(result().report.corners.monteCarlo.yield).toBeGreaterThanOrEqual(0.98);
  });

  it('keeps shared values equal, and passes LVS against the design', () => {
    for (const names of [
      ['C1a', 'C3a', 'C1b', 'C3b'],
      ['C4a', 'C5b'],
      ['L1a', 'L2a', 'L1b', 'L2b'],
    ]) {
      expect(new Set(names.map((name) => partNamed(result(), name).target)).size).toBe(1);
    }
    expect(faultsOf(result())).toEqual([]);
    expect(checkGds(readGds(result().gds, 'tuned.gds'), pdk, design).lvs.match).toBe(true);
  });

  it('reports the figures of its final geometry', () => {
    const { layout, networks } = result();
    const ports = layout.ports.map((port) => ({ plus: port.signal, minus: port.grounds }));
    const s = scatteringFromImpedance(extract(pdk, dieConductors(layout), ports).impedanceAt(2.4e9), 50);
    const direct = { ...networks.layout, frequenciesHz: [2.4e9], s: [s] };
    const reported = result().report.goals.find((goal) => goal.parameter === 'S23' && goal.frequencyHz === 2.4e9);
    expect(decibels(parameterAt(direct, 1, 2, 2.4e9))).toBeCloseTo(reported.valueDb, 1);
  });
});

describe('tuning an auto die', () => {
  it('leaves a locked value alone', () => {
    const { design, pdk } = example('matching-network');
    const result = build(design, pdk);
    expect(result.report.status).toBe('ok');
    expect(partNamed(result, 'Rload').target).toBe(12.5);
  });

  it('keeps the whole pass band and stop band of a filter whose goals name two frequencies', {
    timeout: 300_000,
  }, () => {
    const { design, pdk } = example('low-pass');
    const { report, networks } = build(design, pdk);
    expect(report).toMatchObject({ status: 'ok', warnings: [] });
    const worstDb = (to, fromHz, toHz) =>
      Math.max(
        ...networks.layout.frequenciesHz
          .filter((hz) => hz >= fromHz && hz <= toHz)
          .map((hz) => decibels(parameterAt(networks.layout, to, 0, hz))),
      );
    expect(worstDb(0, 0, 2.4e9)).toBeLessThan(-11);
    expect(worstDb(1, 4.8e9, 6.5e9)).toBeLessThan(-22);
  });

  it('buys lower loss with area', () => {
    const design = designFrom(`
name: section
die: auto
frequencies: [2.4GHz]
ports: { P1: { net: in, side: west }, P2: { net: out, side: east } }
components:
  C1: { type: capacitor, value: 1.33pF, nets: [in, gnd] }
  L1: { type: inductor, value: 3.32nH, min: 2.5nH, nets: [in, out] }
  C2: { type: capacitor, value: 1.33pF, nets: [out, gnd] }
goals: [{ parameter: S11, below: -20dB }, { parameter: S21, above: -0.5dB }]`);
    const points = tradeoff(design, ipd3());
    expect(points.every((point) => point.passes)).toBe(true);
    expect(points[0].areaMm2).toBeLessThan(points.at(-1).areaMm2);
    expect(points[0].lossDb).toBeGreaterThan(points.at(-1).lossDb);
  });
});
