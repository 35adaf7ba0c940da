import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import type { BuildResult } from '../flow/result.js';
import type { Pdk } from '../pdk/pdk.js';
import { webAsset, webPage } from './web-assets.js';

/** Far finer than a plot shows. The Touchstone file in the page keeps all its digits. */
const PLOTTED_DIGITS = 7;

/** The viewer and one die as a single file, whose policy forbids every request. */
export function viewerHtml(result: BuildResult, pdk: Pdk, files: { svg: string; touchstone?: string }): string {
  const { layout, report, networks } = result;
  const gds = Buffer.from(result.gds).toString('base64');
  const json = JSON.stringify({ layout, report, networks, pdk, files, gds }, (_, value) =>
    value instanceof Float64Array ? Array.from(value, (number) => Number(number.toPrecision(PLOTTED_DIGITS))) : value,
  );
  const script = webAsset('viewer.js');
  const hash = createHash('sha256').update(script).digest('base64');
  return webPage(report.name, `script-src 'sha256-${hash}'`, [
    `<script id="die" type="text/plain">${deflateSync(json).toString('base64')}</script>`,
    `<script>${script}</script>`,
  ]);
}
