import { expect, it } from 'vitest';
import { readGds } from '../../src/gds/read.js';
import { checkGds } from '../../src/verify/check.js';
import { draft, exampleDraft } from '../support/dies.js';
import { designFrom, ipd3 } from '../support/fixtures.js';

const splitter = (pinA, pinB) => `
die: 1.4x1.2mm
ports: { P1: { net: in, side: west }, P2: { net: a, side: north }, P3: { net: b, side: south } }
components:
  Ra: { type: resistor, value: 50ohm, nets: [in, a], ${pinA} }
  Rb: { type: resistor, value: 50ohm, nets: [in, b], ${pinB} }
`;

it('warns of a mask made before its design stated a symmetry', () => {
  const { gds } = draft(splitter('at: [600um, 750um]', 'at: [850um, 450um]'));
  const revised = designFrom(`name: trial\nfrequencies: [2.4GHz]${splitter('', '')}symmetry: [[Ra, Rb]]`);
  const { warnings } = checkGds(readGds(gds, 'die.gds'), ipd3(), revised);
  expect(warnings).toEqual(['The design states a symmetry that cell trial does not have: Ra and Rb.']);
});

it("finds the divider's symmetry", () => {
  const { design, report } = exampleDraft('dual-band-wilkinson');
  expect(design.symmetry.length).toBeGreaterThan(5);
  expect(report.checks.warnings).toBeUndefined();
});
