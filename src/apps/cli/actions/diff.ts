import { InputError } from '../../../base/errors.js';
import { diffSvg } from '../../../report/diff-svg.js';
import { diffText } from '../../../report/diff-text.js';
import { type Comparison, compareLibraries, summariseComparison } from '../../../verify/diff/diff.js';
import type { Sides } from '../../../verify/diff/xor.js';
import { loadPdk } from '../../node/load.js';
import { readLayout } from '../../node/read-files.js';
import { writeFilesAtomically } from '../../node/write-files.js';
import { print, printJson, say, usesColour, warn } from '../output.js';

/** Of a file's layers, the share that the default PDK must know for the file to count as drawn on it. */
const LEAST_KNOWN_SHARE = 0.75;

export async function diff(
  files: Sides<string>,
  options: { svg?: string; pdk?: string; json?: boolean },
): Promise<void> {
  if (options.svg !== undefined && !/\.svg$/i.test(options.svg)) {
    throw new InputError(`the picture is SVG, so ${options.svg} should end in .svg`);
  }
  const named = compareLibraries({ a: readLayout(files.a), b: readLayout(files.b) }, loadPdk(options.pdk));
  const comparison = options.pdk === undefined ? withoutChanceNames(named) : named;
  const summary = summariseComparison(comparison);
  if (options.svg !== undefined) {
    writeFilesAtomically([{ path: options.svg, data: await diffSvg(comparison, summary, files) }]);
    say(`Wrote ${options.svg}`);
  }
  for (const warning of summary.warnings) warn(warning);
  if (options.json) printJson(summary);
  else print(diffText(summary, files, { colour: usesColour() }));
  if (!summary.same) process.exitCode = 1;
}

function withoutChanceNames(comparison: Comparison): Comparison {
  const { layers } = comparison;
  if (layers.filter(({ name }) => name !== undefined).length > LEAST_KNOWN_SHARE * layers.length) return comparison;
  return { ...comparison, layers: layers.map((layer) => ({ ...layer, name: undefined })) };
}
