import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { simulate } from '../../src/circuit/nodal.js';
import { schematicSubcircuit, spiceSubcircuit } from '../../src/circuit/spice.js';
import { layoutTouchstone } from '../../src/report/output-files.js';
import { touchstone } from '../../src/rf/touchstone.js';
import { hasProgram, hasPythonModule, python, scratchFolder } from '../support/outside.js';
import { designOf, largestDifference, ngspiceScattering, nominalValues, part } from './support.js';

/** Not reciprocal, so that a transposed matrix shows. */
function randomNetwork(size) {
  const random = seededRandom(size);
  const numbers = () => Float64Array.from({ length: size * size }, () => random() - 0.5);
  const frequenciesHz = [0.5e9, 1.8e9, 2400000000.5];
  const portNames = Array.from({ length: size }, (_, port) => `port\n${port} Ω`);
  return {
    portNames,
    impedanceOhm: 37.5,
    frequenciesHz,
    s: frequenciesHz.map(() => ({ size, re: numbers(), im: numbers() })),
  };
}

describe('Touchstone', () => {
  it.skipIf(!hasPythonModule('skrf'))('is read by scikit-rf for one to eight ports', () => {
    const folder = scratchFolder();
    const networks = [1, 2, 3, 4, 5, 8].map(randomNetwork);
    const paths = networks.map((network) => {
      const path = join(folder, `die.s${network.portNames.length}p`);
      writeFileSync(path, touchstone(network, ['a name\n# GHz Z MA R 1']));
      return path;
    });
    const script = `import json, sys, skrf
nets = [skrf.Network(path) for path in sys.argv[1:]]
print(json.dumps([{'f': n.f.tolist(), 'z0': n.z0[0, 0].real, 's': [{'re': m.real.ravel().tolist(), 'im': m.imag.ravel().tolist()} for m in n.s]} for n in nets]))`;
    const run = spawnSync(python, ['-c', script, ...paths], { encoding: 'utf8' });
    expect(run.status, run.stderr).toBe(0);
    const read = JSON.parse(run.stdout.trim().split('\n').at(-1));
    for (const [index, network] of networks.entries()) {
      expect(read[index]).toMatchObject({ f: network.frequenciesHz, z0: 37.5 });
      for (const [point, s] of network.s.entries())
        expect(largestDifference(s, read[index].s[point])).toBeLessThan(1e-9);
    }
  });

  it("starts no comment with a solver's keyword, and keeps port names apart", () => {
    const network = { ...randomNetwork(3), portNames: ['α', 'β', 'a! Gamma 1'] };
    const text = touchstone(network, ['gamma_match', 'Port Impedance 5', 'modal data exported', 'Exported from HFSS']);
    expect(text).not.toMatch(/! (gamma|port impedance|modal data)|exported from hfss/i);
    expect(text).toContain('! Port[1] = \\u03b1\n! Port[2] = \\u03b2\n');
  });

  it('says up to which frequency a layout is valid', () => {
    const header = (validToHz) =>
      layoutTouchstone({ name: 'a', pdk: { name: 'p' }, extraction: { validToHz } }, randomNetwork(1)).split('\n')[1];
    expect(header(12.345e9)).toBe('! The model is valid up to 12.3 GHz');
    expect(header(2e9)).toBe('! The model is valid up to 2 GHz; do not trust the points above that');
  });

  it('is ASCII, with one option line and at most four pairs on a line', () => {
    const lines = touchstone(randomNetwork(5), ['µ\r\n# Hz Y']).trimEnd().split('\n');
    expect(lines.join('')).toMatch(/^[ -~]+$/);
    expect(lines.filter((line) => line.startsWith('#'))).toEqual(['# Hz S RI R 37.5']);
    const counts = lines.filter((line) => !/^[!#]/.test(line)).map((line) => line.trim().split(/\s+/).length);
    expect(counts.slice(0, 4)).toEqual([9, 2, 8, 2]);
  });
});

describe('SPICE subcircuit', () => {
  const awkward = designOf(
    ['in put', 'IN PUT', 'in put'],
    [
      part('L#1', 'inductor', 2e-9, ['in put', 'GND']),
      part('l/1', 'inductor', 1e-9, ['GND', 'IN PUT']),
      part('x\n.end', 'capacitor', 1e-12, ['GND', 'gnd']),
      part('C', 'resistor', 1.5e6, ['in put', 'é']),
      part('L_1', 'common-inductor', { even: 4e-9, odd: 1e-9 }, ['in put', 'IN PUT', 'é']),
    ],
    { name: 'my die\n.control' },
  );

  it.skipIf(!hasProgram('ngspice'))('keeps its circuit when names collide, hold punctuation or share a net', () => {
    const values = nominalValues(awkward);
    const theirs = ngspiceScattering(schematicSubcircuit(awkward, values), 3, 50, 2e9);
    expect(largestDifference(simulate(awkward, values, [2e9]).s[0], theirs)).toBeLessThan(1e-6);
  });

  it.skipIf(!hasProgram('ngspice'))('keeps its circuit when names are keywords', () => {
    const nets = ['temper', 'null', 'AC', 'Temper', 'time', 'params'];
    const chain = nets.map((net, index) => part(`R${index}`, 'resistor', 20, [net, nets[index + 1] ?? 'gnd']));
    const design = designOf(['temper', 'null', 'AC', 'AC'], chain, { name: 'temper' });
    const values = nominalValues(design);
    const theirs = ngspiceScattering(schematicSubcircuit(design, values), 4, 50, 2e9);
    expect(largestDifference(simulate(design, values, [2e9]).s[0], theirs)).toBeLessThan(1e-6);
  });

  it('lets no name start a line of its own', () => {
    const lines = schematicSubcircuit(awkward, nominalValues(awkward)).split('\n');
    expect(lines.filter((line) => line.startsWith('.')).map((line) => line.split(' ')[0])).toEqual([
      '.subckt',
      '.ends',
    ]);
  });

  it('holds the values and sides as drawn', () => {
    const design = designOf(['a'], [part('C1', 'capacitor', 1e-12, ['a', 'gnd'])]);
    const layout = { parts: [{ name: 'C1', cell: { achieved: 0.8125e-12 } }], ports: [{ name: 'P1', side: 'north' }] };
    const text = spiceSubcircuit(design, layout);
    expect(text).toContain('\nC1 a 0 8.125e-13\n');
    expect(text).toContain('"side":"north"');
  });
});
