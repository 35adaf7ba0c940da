// Runs the library's examples, and checks what each claims.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runScript } from '../support/script.js';

const run = (name) => runScript(join('examples', 'scripts', name));

const [, ...rows] = run('sweep.mjs').stdout.trim().split('\n');
const stopBandDb = rows.map((row) => Number(row.split(',')[3]));
assert.equal(stopBandDb.length, 3);
assert.ok(stopBandDb[0] < -15 && stopBandDb[2] < stopBandDb[0], `a larger capacitor must reject more: ${stopBandDb}`);

const { checks, components } = JSON.parse(readFileSync(run('own-cell.mjs').output('attenuator.report.json'), 'utf8'));
assert.deepEqual([checks.violations, checks.lvs.match], [[], true]);
assert.deepEqual(components[0].dimensions, { traceUm: 80, lengthUm: 132.8 });

console.log('The sweep rejects more with a larger capacitor, and the registered cell passes DRC and LVS.');
