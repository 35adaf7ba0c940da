// `npm run bench [NAME…]` runs each NAME.bench.ts and prints one Markdown table. It exits 1 on a missed target.
import { cpus, totalmem } from 'node:os';
import { selectedScripts } from '../support/select.js';

const names = selectedScripts(new URL('.', import.meta.url), '.bench.ts');
const printRow = (...cells) => console.log(`| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`);

console.log(
  `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}\n`,
);
printRow('benchmark', 'what', 'measured', 'target', 'met');
printRow(...Array(5).fill('---'));
for (const name of names) {
  const rows = await import(`./${name}.bench.ts`)
    .then(({ run }) => run())
    .catch((error) => [{ what: 'did not finish', measured: String(error).split('\n')[0], met: false }]);
  for (const { what, measured, target = '', met } of rows) {
    printRow(name, what, measured, target, met === undefined ? '' : met ? 'yes' : 'NO');
    if (met === false) process.exitCode = 1;
  }
}
