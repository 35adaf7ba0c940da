import * as z from 'zod';
import { InputError, UnmetError } from '../base/errors.js';
import { goalConflict } from '../circuit/goal-feasibility.js';
import { checkBuildable, offGridPads } from '../design/check-against-pdk.js';
import { checkDesignObject } from '../design/check-design-object.js';
import { unequalPairs } from '../design/check-symmetry.js';
import { centreFrequencyHz, type Design, nominalValue } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { checkLayoutObject } from '../document/check-layout-object.js';
import { isSaved } from '../document/saved.js';
import { groupBy } from '../geometry/groups.js';
import { callable, checkArgument, options } from '../input/arguments.js';
import { checkedPdk } from '../pdk/check-pdk-object.js';
import type { Pdk } from '../pdk/pdk.js';
import type { BuildOptions } from './result.js';

const flagOfCommand = z.custom((it) => it === undefined, 'left out, with "stage" in its place').optional();

const optionsShape = options({
  stage: z.enum(['draft', 'extracted', 'tuned']).nullish(),
  corners: z.boolean().nullish(),
  retune: z.boolean().nullish(),
  seed: z.int().min(0).max(1e6).nullish(),
  onProgress: callable.nullish(),
  onLayout: callable.nullish(),
  draft: flagOfCommand,
  tune: flagOfCommand,
});

/** Refuses what cannot be built, whoever asks, before any work is done. Returns warnings for the report. */
export function checkRequest(design: Design, pdk: Pdk, given: BuildOptions): string[] {
  checkDesignObject(design);
  if (isSaved(design)) checkLayoutObject(design);
  checkedPdk(pdk);
  checkBuildable(design, pdk);
  const { stage, corners, retune } = checkArgument('options', given, optionsShape);
  if (corners && stage === 'draft') throw new InputError('--corners needs extraction, which --draft leaves out');
  if (corners && design.goals.length === 0) throw new InputError('--corners needs a design with goals', design.source);
  if (retune && !isSaved(design))
    throw new InputError('--retune starts from a saved die: give the NAME.layout.yaml of a build', design.source);
  if (retune && (stage ?? 'tuned') !== 'tuned') throw new InputError('--retune cannot go with --draft or --no-tune');
  if (retune && design.goals.length === 0) throw new InputError('--retune needs a die with goals', design.source);
  requireMakeable(design, pdk);
  const conflict = goalConflict(design);
  if (conflict && (stage ?? 'tuned') === 'tuned') throw conflict;
  return [conflict, offGridPads(design, pdk), ...unequalPairs(design)].flatMap((doubt) => doubt?.reason ?? []);
}

/** A registered cell answers for itself. */
function requireMakeable(design: Design, pdk: Pdk): void {
  const frequencyHz = centreFrequencyHz(design);
  const builtIn = design.components.filter(({ cell }) => cell === undefined);
  for (const [device, parts] of groupBy(builtIn, (part) => deviceOf(design, part))) {
    const requests = parts.map((part) => ({ ...part, value: nominalValue(part), frequencyHz }));
    const misfit = device.misfit?.(pdk, requests);
    const source = parts.find(({ name }) => name === misfit?.name)?.source;
    if (misfit) throw new UnmetError(`${misfit.name}: ${misfit.reason}`, source);
  }
}
