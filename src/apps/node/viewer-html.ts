import { deflateSync } from 'node:zlib';
import type { Surroundings } from '../../circuit/embedding.js';
import { isTouchstone, type TouchstoneFile } from '../../design/specification.js';
import { type BuildResult, mapNetworks } from '../../flow/result.js';
import type { Pdk } from '../../pdk/pdk.js';
import type { Report } from '../../report/report.js';
import { type Network, pointsWhere } from '../../rf/network.js';
import { sameFrequency } from '../../rf/parameters.js';
import { webAsset, webPage } from './web-assets.js';

interface Files {
  svg: string;
  touchstone?: string;
}

/** Small enough to mail. */
const MOST_CHARACTERS = 1_490_000;
/** Far finer than a plot shows. The Touchstone file in the page keeps all its digits. */
const PLOTTED_DIGITS = 7;
const MOST_PLOTTED_POINTS = 401;
const MOST_PORT_FILE_POINTS = 2001;

/**
 * The viewer and one die as a single file, whose policy forbids every request. A very long sweep is thinned for the
 * plots, and its Touchstone file is left out if the page would be too large with it.
 */
export function viewerHtml(result: BuildResult, pdk: Pdk, files: Files): string {
  const html = pageOf(result, pdk, files);
  return html.length > MOST_CHARACTERS && files.touchstone ? pageOf(result, pdk, { svg: files.svg }) : html;
}

function pageOf({ layout, report, networks, gds, saved }: BuildResult, pdk: Pdk, files: Files): string {
  const plotted = networks && mapNetworks(networks, thinning(networks.layout, report));
  const surroundings = networks && saved && surroundingsOf(saved);
  const data = {
    layout,
    report,
    networks: plotted,
    surroundings,
    pdk,
    files,
    gds: Buffer.from(gds).toString('base64'),
  };
  const json = JSON.stringify(data, (_, value) =>
    value instanceof Float64Array ? Array.from(value, (number) => Number(number.toPrecision(PLOTTED_DIGITS))) : value,
  );
  return webPage(report.name, webAsset('viewer-policy.txt'), [
    `<script id="die" type="text/plain">${deflateSync(json).toString('base64')}</script>`,
    `<script>${webAsset('viewer.js')}</script>`,
  ]);
}

/** Without the paths of this machine, since the page is mailed. A port's very long Touchstone file is thinned. */
function surroundingsOf({ impedanceOhm, ports, differential, package: given }: Surroundings): Surroundings {
  const packed = ({ impedanceOhm, frequenciesHz, s }: TouchstoneFile): TouchstoneFile => {
    const stride = Math.ceil(s.length / MOST_PORT_FILE_POINTS);
    const keeps = (_: unknown, index: number): boolean => index % stride === 0 || index === s.length - 1;
    return { path: '', file: '', impedanceOhm, frequenciesHz: frequenciesHz.filter(keeps), s: s.filter(keeps) };
  };
  return {
    impedanceOhm,
    differential,
    package: given && { ...given, source: undefined },
    ports: ports.map(({ name, termination, block }) => ({
      name,
      termination: isTouchstone(termination) ? packed(termination) : termination,
      block: block && packed(block),
    })),
  };
}

/** Keeps the same points of every network: an even share, the last, the working frequencies and those of the goals. */
function thinning({ frequenciesHz }: Network, report: Report): (network: Network) => Network {
  const stride = Math.ceil(frequenciesHz.length / MOST_PLOTTED_POINTS);
  const evenHz = new Set(frequenciesHz.filter((_, index) => index % stride === 0));
  const neededHz = [
    ...report.frequenciesHz,
    ...report.goals.flatMap(({ frequencyHz, bandHz = [] }) => [frequencyHz, ...bandHz]),
    ...frequenciesHz.slice(-1),
  ];
  return (network) =>
    pointsWhere(network, (hz) => evenHz.has(hz) || neededHz.some((needed) => sameFrequency(needed, hz)));
}
