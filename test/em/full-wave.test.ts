import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { ipd3 } from '../support/fixtures.js';
import { compared, dividerFile, extractedDivider } from './full-wave.js';

it("gives a tuned divider's S-parameters as openEMS does on its finest mesh", () => {
  const finest = JSON.parse(readFileSync(dividerFile('openems.json'), 'utf8')).meshes.at(-1);
  const entries = compared(finest, extractedDivider(ipd3(), finest.frequenciesHz));
  expect(entries).toHaveLength(12);
  for (const { name, gap, aim } of entries) expect(gap, name).toBeLessThan(aim);
});
