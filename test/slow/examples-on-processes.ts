// Every example as a draft on each other built-in process, and on three that were written from the manual.
// It must pass our checks and KLayout's, or be refused for a part or pad that is named. Arguments such as `gaas2` pick processes.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { loadDesign } from '../../src/apps/node/load.js';
import { IpdError } from '../../src/base/errors.js';
import { build } from '../../src/flow/build.js';
import { faultsOf } from '../support/dies.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';
import { projectRoot } from '../support/outside.js';

const filesIn = (...folder) =>
  readdirSync(join(projectRoot, ...folder))
    .filter((name) => name.endsWith('.yaml'))
    .map((name) => join(projectRoot, ...folder, name));
const asked = process.argv.slice(2);
const processes = ['gaas2', 'glass3', 'sg13g2', ...filesIn('test', 'pdk', 'fixtures')].filter(
  (name) => asked.length === 0 || asked.some((part) => name.includes(part)),
);

let failures = 0;
for (const chosen of processes) {
  const built = [];
  for (const file of filesIn('examples')) {
    const { design, pdk } = loadDesign(file, { pdk: chosen });
    const say = (text) => console.log(`${design.name} on ${pdk.name}: ${text}`);
    try {
      const result = build(design, pdk, { stage: 'draft' });
      const [fault] = faultsOf(result);
      if (fault) throw new Error(fault);
      say(`${result.report.die.areaMm2.toFixed(3)} mm²`);
      built.push({ gds: result.gds, pdk, design, say });
    } catch (error) {
      const named = [
        ...design.components.map(({ name }) => `${name}:`),
        ...design.ports.map(({ name }) => `${name} is`),
      ];
      const isNamed = error instanceof IpdError && named.some((start) => error.reason.startsWith(start));
      say(isNamed ? `refused: ${error.reason}` : `FAILED: ${error.message}`);
      if (!isNamed) failures++;
    }
  }
  for (const [index, verdict] of (hasKlayout ? klayoutVerdicts(built) : []).entries()) {
    if (verdict.rules.length === 0 && verdict.match) continue;
    built[index].say(`FAILED in KLayout: ${JSON.stringify(verdict)}`);
    failures++;
  }
}
console.log(
  hasKlayout ? `${failures} failed.` : `${failures} failed. KLayout was not found, so its second opinion was skipped.`,
);
process.exitCode = failures > 0 ? 1 : 0;
