import { drcDeck } from '../../src/export/klayout-drc.js';
import { lvsDeck } from '../../src/export/klayout-lvs.js';
import { runKlayout } from './klayout-session.js';
import { hasProgram, scratchFile } from './outside.js';

export const hasKlayout = hasProgram('klayout');

export { runKlayout };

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
  const files = jobs.map(({ gds, pdk, design, skipsDrc }) => ({
    gds: pathOf(gds),
    drc: !skipsDrc && deckFile('deck.drc', drcDeck(pdk)),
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

/** `match` and `faults` alone, which spares the DRC deck's time. */
export function klayoutMatches(jobs) {
  return klayoutVerdicts(jobs.map((job) => ({ ...job, skipsDrc: true })));
}

/** For each path or array of bytes: `topCells`, `bboxUm`, and `areasUm2`, merged, by `layer/datatype`. */
export function klayoutAreas(layouts) {
  return JSON.parse(runKlayout('areas.rb', layouts.map(pathOf)).trim().split('\n').at(-1));
}
