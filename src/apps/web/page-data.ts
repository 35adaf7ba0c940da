import type { Surroundings } from '../../circuit/embedding.js';
import { type BuildResult, mapNetworks } from '../../flow/result.js';
import type { Pdk } from '../../pdk/pdk.js';
import { fromBase64, inflated } from './packed.js';

/** All that the page needs to show a die. */
export interface DieData extends Omit<BuildResult, 'gds'> {
  pdk: Pdk;
  /** What a measurement needs of the design, in a page that does not have `saved`. */
  surroundings?: Surroundings;
}

/** A die that can be saved as well. */
export interface BuiltDie extends DieData, BuildResult {}

/** What a build's HTML file carries: the die, and the build's other files as they were written. */
interface PageData extends BuiltDie {
  files: { svg: string; touchstone?: string };
}

/** Reads what `viewerHtml` packed: JSON, deflated, in base 64, with typed arrays spelt out. */
export async function unpackPageData(packed: string): Promise<PageData> {
  const data = JSON.parse(await inflated(packed));
  const networks =
    data.networks &&
    mapNetworks(data.networks, (network) => ({
      ...network,
      s: network.s.map(({ size, re, im }) => ({ size, re: Float64Array.from(re), im: Float64Array.from(im) })),
    }));
  return { ...data, networks, gds: fromBase64(data.gds) };
}
