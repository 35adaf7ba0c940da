// `npm run validate [NAME…]` runs each slow script as its own process. It exits 1 if any of them misses.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { projectRoot } from './outside.js';
import { selectedScripts } from './select.js';

const folder = join(projectRoot, 'test', 'slow');
const names = selectedScripts(folder, '.ts');
const failed = names.filter((name) => {
  console.log(`\n## ${name}\n`);
  const script = join(folder, `${name}.ts`);
  return spawnSync(process.execPath, ['--import', 'tsx', script], { cwd: projectRoot, stdio: 'inherit' }).status !== 0;
});
console.log(`\n${names.length - failed.length} passed, ${failed.length} failed`);
if (failed.length > 0) console.log(`Missed: ${failed.join(', ')}`);
process.exitCode = failed.length > 0 ? 1 : 0;
