import type { Network } from '../rf/network.js';
import { touchstone } from '../rf/touchstone.js';
import { formatFrequency } from './numbers.js';
import type { Report } from './report.js';

export const SUFFIX_OF_STATUS: Readonly<Record<Report['status'], string>> = {
  ok: '',
  'failed-checks': '.failed',
  'missed-goals': '.missed',
};

/** Only a die that passes its checks and meets its goals takes the plain name, on disk or saved from the page. */
export function outputStem({ name, status }: Report): string {
  return name + SUFFIX_OF_STATUS[status];
}

/** In the first line of every Touchstone file that a build writes. */
export const LAYOUT_TOUCHSTONE_MARK = 'simulated from the layout on';

export function layoutTouchstone({ name, pdk, extraction }: Report, network: Network, remarks: string[] = []): string {
  const comments = [`Design ${name}: ${LAYOUT_TOUCHSTONE_MARK} ${pdk.name}, not measured`, ...remarks];
  if (extraction) {
    const limit = formatFrequency(Number(extraction.validToHz.toPrecision(3)));
    const past = network.frequenciesHz.some((frequencyHz) => frequencyHz > extraction.validToHz);
    comments.push(`The model is valid up to ${limit}${past ? '; do not trust the points above that' : ''}`);
  }
  return touchstone(network, comments);
}
