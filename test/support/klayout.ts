import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { drcDeck } from '../../src/export/klayout-drc.js';
import { lvsDeck } from '../../src/export/klayout-lvs.js';
import { hasProgram, projectRoot, scratchFile } from './outside.js';

export const hasKlayout = hasProgram('klayout');

/** Runs a script of test/support/klayout/ with `$list` naming a JSON file of the jobs, and returns what it prints. */
export function runKlayout(script, jobs) {
  const list = scratchFile('jobs.json', JSON.stringify(jobs));
  const path = join(projectRoot, 'test', 'support', 'klayout', script);
  const run = spawnSync('klayout', ['-b', '-r', path, '-rd', `list=${list}`], { encoding: 'utf8', maxBuffer: 1 << 28 });
  if (run.status !== 0) throw new Error(`KLayout failed: ${run.stderr}${run.stdout.slice(-2000)}`);
  return run.stdout;
}

function pathOf(gds) {
  return typeof gds === 'string' ? gds : scratchFile('layout.gds', gds);
}

/**
 * The verdicts of the exported decks on `{ gds, pdk, design? }` jobs, where `gds` is a path or bytes. Each verdict has
 * `rules`, the broken ones such as `M3 space`, and with a design `match` and the deck's `faults`.
 */
export function klayoutVerdicts(jobs) {
  const decks = new Map();
  const deckFile = (name, text) => decks.get(text) ?? decks.set(text, scratchFile(name, text)).get(text);
  const files = jobs.map(({ gds, pdk, design }) => ({
    gds: pathOf(gds),
    drc: deckFile('deck.drc', drcDeck(pdk)),
    lvs: design && deckFile('deck.lvs', lvsDeck(pdk, design)),
  }));
  const [, ...outputs] = runKlayout('decks.rb', files).split(/^JOB \d+$/m);
  if (outputs.length !== jobs.length) throw new Error(`KLayout ran ${outputs.length} of ${jobs.length} jobs`);
  return outputs.map((output, index) => {
    const rules = JSON.parse(/^RULES (.*)$/m.exec(output)[1]);
    if (!jobs[index].design) return { rules };
    const faults = [...output.matchAll(/^LVS fault: (.*)$/gm)].map((found) => found[1]);
    return { rules, match: /^LVS: (match|mismatch)$/m.exec(output)[1] === 'match', faults };
  });
}

/** For each path or array of bytes: `topCells`, `bboxUm`, and `areasUm2`, merged, by `layer/datatype`. */
export function klayoutAreas(layouts) {
  return JSON.parse(runKlayout('areas.rb', layouts.map(pathOf)).trim().split('\n').at(-1));
}
