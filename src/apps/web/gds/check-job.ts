// DRC and LVS of a file in the page, and the choice of the process for them.
import { InputError, IpdError } from '../../../base/errors.js';
import { checkAgainstPdk } from '../../../design/check-against-pdk.js';
import type { Design } from '../../../design/design.js';
import { readDesignOrLayout } from '../../../document/file/read-layout.js';
import { isSaved } from '../../../document/saved.js';
import { checkFile } from '../../../flow/check-file.js';
import { fingerprintKey, parseDieRecord } from '../../../gds/fingerprint.js';
import { type GdsLibrary, layerKey } from '../../../gds/library.js';
import type { TextFile } from '../../../input/text.js';
import { doubtsAbout } from '../../../pdk/doubts.js';
import { finishingLayers } from '../../../pdk/finishing.js';
import { parsePdk } from '../../../pdk/parse-pdk.js';
import type { Pdk } from '../../../pdk/pdk.js';
import { drcOutcome, lvsOutcome } from '../../../report/summary.js';
import { ruleOnlyLayers } from '../../../verify/drc/rule-list.js';
import type { Verdict } from '../../../verify/verdict.js';
import type { DesignSource } from '../../node/view-source.js';
import { type Findings, faultGroups, type Outcome } from './marks.js';

export interface CheckInputs {
  /** That of the page. */
  pagePdk: Pdk;
  /** The process that the user chose: itself, or the name of a built-in one or of a dropped file. */
  chosen?: Pdk | string;
  /** A dropped design has only its text and name. */
  design?: TextFile & Partial<DesignSource>;
  dropped: TextFile[];
}

export interface Process {
  pdk: Pdk;
  origin: 'chosen' | 'design' | 'guessed';
}

/** The texts of the built-in processes, by name. */
export type BuiltInPdks = Record<string, string>;

/** Other processes use the same numbers, so one that was not chosen must know more than this share of a file's layers. */
const LEAST_KNOWN_SHARE = 0.75;

/** `onProcess` is told before the slow part. A fault in the design stops LVS, but not DRC. */
export function checkInPage(
  library: GdsLibrary,
  inputs: CheckInputs,
  builtIn: BuiltInPdks,
  onProcess: (process: Process | undefined) => void,
): Findings {
  const { chosen, pagePdk, dropped, design: source } = inputs;
  const droppedAs = (path: string): TextFile | undefined =>
    dropped.find(({ file }) => file === path.split(/[\\/]/).at(-1));
  const findPdk = (name: string): TextFile | undefined =>
    Object.hasOwn(builtIn, name) ? { text: builtIn[name], file: name } : droppedAs(name);
  const readPdk = (name: string): TextFile => findPdk(name) ?? askFor(name);
  const pdkNamed = (name: string): Pdk => {
    const { text, file } = readPdk(name);
    return parsePdk(text, file, readPdk);
  };
  const pdkOf = (design: Design): Pdk => {
    const served = new Map(source?.pdks).get(design.pdk);
    if (typeof served === 'object') return served;
    if (isSaved(design) && design.layout.process && !source?.isFaultInPdk && !findPdk(design.pdk))
      return design.layout.process;
    if (served) throw new InputError(served);
    return pdkNamed(design.pdk);
  };
  const loaded =
    source &&
    orReason(() => {
      const read = readDesignOrLayout(source.text, source.file, {}, (path, from) => {
        const served = source.included?.find((entry) => entry.path === path && entry.from === from);
        if (typeof served?.found === 'string') throw new InputError(served.found);
        return served ? served.found : (droppedAs(path) ?? askFor(path));
      });
      return { ...read, pdk: chosen ? undefined : pdkOf(read.design) };
    });
  const { design, notes = [], pdk: ofDesign } = typeof loaded === 'object' ? loaded : {};
  const given = orReason(() => (typeof chosen === 'string' ? pdkNamed(chosen) : (chosen ?? ofDesign)));
  const pdk = given ?? guessPdk(library, [pagePdk, ...Object.keys(builtIn).map(pdkNamed)]);
  onProcess(typeof pdk === 'object' ? { pdk, origin: chosen ? 'chosen' : given ? 'design' : 'guessed' } : undefined);
  const lvsFault = typeof loaded === 'string' ? loaded : undefined;
  if (pdk === undefined)
    return unchecked("No built-in process knows this file's layers. Choose one, or drop a PDK file.", lvsFault);
  if (typeof pdk === 'string') return unchecked(pdk, lvsFault);

  const withLvs = design && orReason(() => checkDesign(library, pdk, design));
  const verdict = typeof withLvs === 'object' ? withLvs : orReason(() => checkFile(library, pdk));
  if (typeof verdict === 'string') return unchecked(verdict, lvsFault);
  const under = `under ${pdk.name}${given ? '' : ', which is a guess from the layers'}`;
  return {
    outcomes: [
      { label: 'DRC', entry: drcOutcome(verdict), detail: under },
      verdict.lvs
        ? { label: 'LVS', entry: lvsOutcome(verdict), detail: `against ${source?.file}` }
        : withoutLvs(typeof withLvs === 'string' ? withLvs : lvsFault),
    ],
    warnings: [...(verdict.warnings ?? []), ...notes, ...doubtsAbout(pdk)],
    groups: faultGroups(verdict),
  };
}

function checkDesign(library: GdsLibrary, pdk: Pdk, design: Design): Verdict {
  if (!(isSaved(design) && design.layout.process === pdk)) checkAgainstPdk(design, pdk);
  return checkFile(library, pdk, design);
}

function askFor(path: string): never {
  throw new InputError(`"${path}" is needed: drop that file on the page as well`);
}

function orReason<Result>(attempt: () => Result): Result | string {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof IpdError) return error.message;
    throw error;
  }
}

function withoutLvs(reason?: string): Outcome {
  return reason
    ? { label: 'LVS', entry: { text: 'not run', tone: 'bad' }, detail: reason }
    : { label: 'LVS', entry: 'not run', detail: 'It needs the design: drop it on the page.' };
}

function unchecked(reason: string, lvsFault?: string): Findings {
  const outcomes = [
    { label: 'DRC', entry: 'not run', detail: reason },
    { ...withoutLvs(lvsFault), detail: lvsFault },
  ];
  return { outcomes, warnings: [], groups: [] };
}

/** The first of those that know most of the file's layers: by their numbers, and by the names that our own dies record. */
function guessPdk({ cells }: GdsLibrary, candidates: Pdk[]): Pdk | undefined {
  const keys = new Set<number>();
  for (const { polygons, paths } of cells)
    for (const shapes of [polygons, paths]) for (const on of shapes) keys.add(layerKey(on));
  const names = parseDieRecord(cells.flatMap(({ texts }) => texts)).fingerprint ?? new Map();
  const scored = candidates.map((pdk) => {
    const described = [...pdk.layers, ...finishingLayers(pdk)].map(({ gds }) => layerKey(gds));
    const known = new Set([...described, ...ruleOnlyLayers(pdk)]);
    const named = pdk.layers.filter(({ name }) => names.has(fingerprintKey(name))).length;
    return { pdk, named, share: [...keys].filter((key) => known.has(key)).length / keys.size };
  });
  return scored
    .filter(({ share }) => share > LEAST_KNOWN_SHARE)
    .sort((a, b) => b.named - a.named || b.share - a.share)[0]?.pdk;
}
