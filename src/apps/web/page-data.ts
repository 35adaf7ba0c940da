import type { BuildResult } from '../../flow/result.js';
import type { Pdk } from '../../pdk/pdk.js';

/** All that the page needs to show a die. */
export interface DieData extends Omit<BuildResult, 'gds'> {
  pdk: Pdk;
}

/** A die that can be saved as well. */
export interface BuiltDie extends DieData, BuildResult {}

/** What a build's HTML file carries: the die, and the build's other files as they were written. */
interface PageData extends BuiltDie {
  files: { svg: string; touchstone?: string };
}

/** Reads what `viewerHtml` packed: JSON, deflated, in base 64, with typed arrays spelt out. */
export async function unpackPageData(packed: string): Promise<PageData> {
  const inflated = new Blob([fromBase64(packed)]).stream().pipeThrough(new DecompressionStream('deflate'));
  const data = JSON.parse(await new Response(inflated).text());
  for (const network of data.networks ? [data.networks.layout, data.networks.schematic] : []) {
    for (const s of network.s) Object.assign(s, { re: Float64Array.from(s.re), im: Float64Array.from(s.im) });
  }
  return { ...data, gds: fromBase64(data.gds) };
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}
