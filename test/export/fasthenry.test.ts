import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { UnmetError } from '../../src/base/errors.js';
import { centreFrequencyHz } from '../../src/design/design.js';
import { coilsModel, dieModel, fastHenryDeck } from '../../src/export/fasthenry.js';
import { seriesImpedance } from '../../src/extract/inductance.js';
import { build } from '../../src/flow/build.js';
import { conductorsOf } from '../../src/layout/conductors.js';
import { tap, viaStack, wire } from '../extract/references.js';
import { EXACT, fastHenryPath, runFastHenry } from '../extract/run-fasthenry.js';
import { copperOnSilicon as stack } from '../extract/stacks.js';
import { example } from '../support/fixtures.js';
import { runIpd, scratchFolder } from '../support/outside.js';

const conductors = conductorsOf({
  wires: [
    wire('M3', 25, [0, 0], [200, 0], [200, 100]),
    wire('M1', 20, [200, 100], [0, 100]),
    wire('M3', 10, [0, 300], [50, 300]),
  ],
  vias: [viaStack('M1', 'M3', 200, 100)],
});
const port = (name, minus) => ({ name, plus: tap('M3', 0, 0), minus: [minus] });
const [closed, open] = [port('loop', tap('M1', 0, 100)), port('stub', tap('M3', 0, 300))];
const linesOf = (ports, title = 'test') => fastHenryDeck(stack, { title, conductors, ports }, 2.4e9).text.split('\n');

describe('the deck', () => {
  it('has each bar at the middle of its metal, with enough filaments for the skin depth', () => {
    const lines = linesOf([closed]);
    expect(lines).toContain('N1 x=0 y=0 z=12.85');
    expect(lines).toContain('E1 N1 N2 w=25 h=10 sigma=58 nwinc=7 nhinc=5');
    expect(lines).toContain('N4 x=0 y=100 z=1.5');
    expect(lines.slice(-4)).toEqual([
      '.external N1 N4 port1',
      '.freq fmin=2400000000 fmax=2400000000 ndec=1',
      '.end',
      '',
    ]);
  });

  it('leaves out a port that no metal closes, and refuses when none is left', () => {
    expect(linesOf([open, closed])).toContain('* left out, as no metal closes it: stub');
    expect(() => linesOf([open])).toThrow(UnmetError);
  });

  it('keeps names inside comments', () => {
    const lines = linesOf([{ ...closed, name: 'a\n.end' }], `µ\r\n.end${'x'.repeat(5000)}`);
    expect(lines.filter((line) => line.startsWith('.end'))).toHaveLength(1);
    expect(lines.every((line) => /^[ -~]{0,250}$/.test(line))).toBe(true);
  });
});

describe.skipIf(!fastHenryPath)('FastHenry, named by FASTHENRY', () => {
  it.each(['low-pass', 'dual-band-wilkinson'])('finds the values that the coils of %s were sized for', (name) => {
    const { design, pdk } = example(name);
    const coils = build(design, pdk, { stage: 'draft' })
      .layout.parts.filter(({ cell }) => cell.q)
      .slice(-3);
    for (const coil of coils) {
      const { inductanceH } = runFastHenry(fastHenryDeck(pdk, coilsModel(name, [coil]), centreFrequencyHz(design)));
      const evenH = inductanceH.flat().reduce((sum, term) => sum + term) / inductanceH.length;
      expect(Math.abs(evenH / (coil.cell.achieved.even ?? coil.cell.achieved) - 1), coil.name).toBeLessThan(0.02);
    }
  });

  it('solves a whole die, and agrees on a loop through a via stack', () => {
    const { design, pdk } = example('low-pass');
    const { inductanceH } = runFastHenry(
      fastHenryDeck(pdk, dieModel(build(design, pdk, { stage: 'draft' }).layout), 1e8),
    );
    expect(inductanceH[0][0]).toBeGreaterThan(1e-11);
    expect(inductanceH[0][0]).toBeLessThan(1e-9);
    const theirs = runFastHenry(fastHenryDeck(stack, { title: 'test', conductors, ports: [closed] }, 1e6), EXACT);
    const ours = seriesImpedance(stack, conductors, [{ plus: closed.plus, minus: closed.minus[0] }], 1e6);
    expect(ours.inductanceH[0][0] / theirs.inductanceH[0][0]).toBeCloseTo(1, 2);
    expect(ours.resistanceOhm[0][0] / theirs.resistanceOhm[0][0]).toBeCloseTo(1, 4);
  });
});

describe('ipd export fasthenry', () => {
  const run = (...flags) => runIpd(['export', 'fasthenry', 'examples/low-pass.yaml', '--no-tune', '--json', ...flags]);

  it('writes a port for each coil, in a folder', () => {
    const folder = scratchFolder();
    const { status, stdout } = run('-o', folder);
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toEqual({
      files: [join(folder, 'low_pass.inp')],
      frequencyHz: expect.closeTo(2.4e9, 0),
      ports: ['L2', 'L4'],
    });
    expect(readFileSync(join(folder, 'low_pass.inp'), 'utf8').match(/^\.external/gm)).toHaveLength(2);
  });

  it('refuses a part that is no coil, and writes nothing', () => {
    const file = join(scratchFolder(), 'one.inp');
    const { status, stderr } = run('--part', 'C1', '-o', file);
    expect([status, existsSync(file)]).toEqual([2, false]);
    expect(stderr).toContain('no coil "C1"');
  });
});
