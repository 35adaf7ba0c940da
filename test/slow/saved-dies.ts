// The draft of every benchmark circuit and of seeded netlists is saved, rebuilt, trimmed and split.
// `COUNT=20 npm run validate saved-dies` takes fewer netlists.
import { loadDesign } from '../../src/apps/node/load.js';
import { layoutText } from '../../src/document/file/write-layout.js';
import { build } from '../../src/flow/build.js';
import { split } from '../../src/flow/split/split.js';
import { CASES } from '../bench/dies/cases.js';
import { ipd3 } from '../support/fixtures.js';
import { randomDesign } from '../support/netlists.js';
import { redraft, savedFrom } from '../support/saved.js';

const designs = [
  ...CASES.map(({ file, die }) => loadDesign(file, { die }).design),
  ...Array.from({ length: Number(process.env.COUNT ?? 100) }, (_, seed) => randomDesign(seed, 20)),
];
const pdk = ipd3();

function faultOf(design) {
  const fresh = build(design, pdk, { stage: 'draft' });
  const text = layoutText(fresh.saved);
  const again = redraft(text);
  if (!Buffer.from(again.gds).equals(fresh.gds)) return 'its layout file gives other bytes';
  if (layoutText(again.saved) !== text) return 'its layout file changes when it is built';
  if (!Buffer.from(redraft(text.replace(/^stamp: .*/m, '')).gds).equals(fresh.gds)) return 'the router would change it';
  // The smallest top plates are no larger than their one via.
  const capacitor = design.components.find(({ type, value }) => type === 'capacitor' && value?.nominal > 0.1e-12);
  const vary = [`${(capacitor ?? design.components[0]).name}=-5%,5%`];
  const { differingLayers } = split(savedFrom(text), pdk, { vary, scribeNm: 80_000, draft: true });
  return capacitor && differingLayers.join() !== 'M2,CAP' ? `${vary} changes ${differingLayers}` : undefined;
}

const faults = designs.flatMap((design) => {
  let fault: string | undefined;
  try {
    fault = faultOf(design);
  } catch (error) {
    fault = error.message;
  }
  if (fault) console.log(`${design.name}: ${fault}`);
  return fault ?? [];
});
console.log(
  `${designs.length - faults.length} of ${designs.length} dies rebuild byte for byte, and split with a mark.`,
);
process.exitCode = faults.length > 0 ? 1 : 0;
