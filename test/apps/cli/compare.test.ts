import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runBuiltIpd } from '../../support/built.js';
import { scratchFolder } from '../../support/outside.js';

const SPLITTER = `frequencies: 1GHz
ports: { IN: a, A: b, B: c }
components:
  R1: { type: resistor, value: 50, nets: [a, b] }
  R2: { type: resistor, value: 50, nets: [a, c] }
goals:
  - { parameter: S21, above: -7dB }
  - { parameter: S31, above: -7dB }
`;

function compare(design, ...flags) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'd.yaml'), design);
  const points = [900, 1100].map((mhz) => `${mhz} -30 0 -7.001 0 -7.001 0 -30 0`);
  writeFileSync(join(folder, 'm.s2p'), ['# MHz S DB R 50', ...points].join('\n'));
  return { ...runBuiltIpd(['compare', 'd.yaml', 'm.s2p', '--no-tune', ...flags], folder), folder };
}

describe('ipd compare', () => {
  it('exits 1 on a goal that the measurement misses, names those it cannot judge, and plots both', () => {
    const { status, stdout, stderr, folder } = compare(SPLITTER, '--ports', 'IN,3', '--json', '--plot', 'm.svg');
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      ports: ['IN', 'B'],
      goals: [{ notJudged: 'A was not measured' }, { simulated: { met: true }, measured: { met: false } }],
    });
    expect(stderr).toContain('S31 at 1 GHz is -7.001 dB, not above -7 dB');
    const plot = readFileSync(join(folder, 'm.svg'), 'utf8');
    expect(plot).toContain('Broad lines: measured');
    expect(plot).not.toContain('NaN');
  });

  it.each([
    [SPLITTER, [], '--ports IN,A'],
    [SPLITTER, ['--ports', 'A,2'], 'A is given twice'],
    [`${SPLITTER}package: { signal: 1nH, ground: 0.1nH }`, ['--ports', '1,2'], '--bare or --packaged'],
  ])('does not guess what was measured (%#)', (design, flags, message) => {
    expect(compare(design, ...flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});
