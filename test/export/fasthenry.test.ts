import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { UnmetError } from '../../src/base/errors.js';
import { fastHenryDeck } from '../../src/export/fasthenry.js';
import { conductorsOf } from '../../src/layout/conductors.js';
import { tap, viaStack, wire } from '../em/references.js';
import { copperOnSilicon as stack } from '../em/stacks.js';
import { runBuiltIpd } from '../support/built.js';
import { scratchFolder } from '../support/outside.js';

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

describe('ipd export fasthenry', () => {
  const run = (...flags) =>
    runBuiltIpd(['export', 'fasthenry', 'examples/low-pass.yaml', '--no-tune', '--json', ...flags]);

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
