import { InputError } from '../base/errors.js';
import { suggestion } from '../input/nearest.js';
import { within } from '../input/scalars.js';
import { locate, type Tree } from '../input/tree.js';
import { type Path, type PortPair, parsePath } from '../rf/mixed-mode.js';
import { readTouchstone } from '../rf/read-touchstone.js';
import { packageOf } from './package.js';
import type { Goal, PortLoad, Specification, TouchstoneFile } from './specification.js';
import type { GoalEntry, PortLoadEntry, SpecificationEntries } from './specification-schema.js';
import type { ReadIncluded } from './spice/netlist.js';
import { withoutAbsent } from './without-absent.js';

type Limit = Pick<Goal, 'sense' | 'limitDb' | 'measure'>;

const SENSES = ['below', 'above'] as const;

export function portLoadOf(name: string, entry: PortLoadEntry, tree: Tree, readIncluded?: ReadIncluded): PortLoad {
  const read = (key: string, path: string, portCount: number): TouchstoneFile =>
    within(locate(tree, ['ports', name, key]), `port ${name}`, () => {
      if (!readIncluded) throw new InputError(`"${path}" cannot be read for a design given as text: use loadDesign`);
      const found = readIncluded(path, tree.location.file);
      if (!found) throw new InputError(`there is no file "${path}"; a path is relative to the design file`);
      return { path, file: found.file, ...readTouchstone(found, portCount) };
    });
  const { impedance, block } = entry;
  return withoutAbsent({
    termination: typeof impedance === 'string' ? read('impedance', impedance, 1) : impedance,
    block: block === undefined ? undefined : read('block', block, 2),
  });
}

export function specificationOf(
  file: SpecificationEntries,
  portNames: string[],
  workingHz: number[],
  tree: Tree,
): Pick<Specification, 'goals' | 'differential' | 'package'> {
  const differential = file.differential?.length ? pairsOf(file.differential, portNames, tree) : undefined;
  const goals = (file.goals ?? []).flatMap((entry, index) => {
    const source = locate(tree, ['goals', index]);
    const subject = `goal ${entry.parameter ?? entry.imbalance?.join('/') ?? index + 1}`;
    const pathOf = (text: string): Path => parsePath(text, portNames.length, differential);
    return within(source, subject, () => goalsOf(entry, pathOf, workingHz)).map((goal) => ({ ...goal, source }));
  });
  const given = file.package && packageOf(file.package);
  return { goals, differential, package: given?.mounting ? { ...given, source: locate(tree, ['package']) } : given };
}

function pairsOf(written: string[][], portNames: string[], tree: Tree): PortPair[] {
  const used = new Set<string>();
  return written.map(
    (names, index) =>
      within(locate(tree, ['differential', index]), 'differential', () =>
        names.map((name) => {
          if (!portNames.includes(name)) refuse(`there is no port ${name}${suggestion(name, portNames)}`);
          if (used.has(name)) refuse(`port ${name} is named twice`);
          used.add(name);
          return portNames.indexOf(name);
        }),
      ) as PortPair,
  );
}

function refuse(reason: string): never {
  throw new InputError(reason);
}

/** Each limit of an entry makes one goal. */
function goalsOf(entry: GoalEntry, pathOf: (text: string) => Path, workingHz: number[]): Goal[] {
  const { parameter, imbalance, at, band } = entry;
  if (parameter !== undefined && imbalance) refuse('give "parameter" or "imbalance", not both');
  const [path, over] = (imbalance ?? [parameter ?? refuse('"parameter" is missing')]).map(pathOf);
  if (path.parameter === over?.parameter) refuse('name two different parameters');
  if (at && band) refuse('give "at" or "band", not both');
  if (band && band[0] >= band[1]) refuse('a band runs from a lower frequency to a higher one');
  if (!band && (entry.ripple ?? entry.groupDelay?.ripple)) refuse('ripple needs a "band"');
  const limits = over ? imbalanceLimits(entry, over) : parameterLimits(entry);
  const where = band ? { frequenciesHz: band, band: true } : { frequenciesHz: at ?? workingHz };
  return limits.map((limit) => ({ ...path, ...where, ...limit }));
}

function imbalanceLimits(entry: GoalEntry, over: Path): Limit[] {
  const stray = (['below', 'above', 'ripple', 'groupDelay'] as const).find((key) => entry[key] !== undefined);
  if (stray) refuse(`an imbalance takes "amplitude", "phase" and "within", not "${stray}"`);
  const limits: Limit[] = [];
  if (entry.amplitude) limits.push({ sense: 'below', limitDb: entry.amplitude, measure: { kind: 'amplitude', over } });
  if (entry.within || !entry.amplitude) limits.push(...phaseLimits(entry, over));
  return limits.length > 0 ? limits : refuse('give a limit, as "amplitude" in dB or "within" in degrees');
}

function phaseLimits({ phase, within: limitDeg }: GoalEntry, over?: Path): Limit[] {
  if (limitDeg === undefined) return phase === undefined ? [] : refuse('"phase" needs "within", such as within: 5deg');
  return [
    { sense: 'below', limitDb: 0, measure: withoutAbsent({ kind: 'phase', over, aimDeg: phase ?? 0, limitDeg }) },
  ];
}

function parameterLimits(entry: GoalEntry): Limit[] {
  const { below, above, ripple, groupDelay = {} } = entry;
  if (entry.amplitude) refuse('"amplitude" goes with "imbalance", such as imbalance: [S21, S31]');
  if (below !== undefined && below > 0)
    refuse(`a passive circuit is always below ${below} dB; did you mean -${below}dB?`);
  if ((above ?? -Infinity) >= (below ?? Infinity)) refuse(`nothing is both above ${above} dB and below ${below} dB`);
  if ((groupDelay.above ?? 0) >= (groupDelay.below ?? Infinity))
    refuse('the group delay\'s "above" must be less than its "below"');
  const limits: Limit[] = [];
  for (const sense of SENSES) if (entry[sense] !== undefined) limits.push({ sense, limitDb: entry[sense] });
  if (ripple) limits.push({ sense: 'below', limitDb: ripple, measure: { kind: 'ripple' } });
  limits.push(...phaseLimits(entry));
  for (const sense of SENSES)
    if (groupDelay[sense]) limits.push({ sense, limitDb: 0, measure: { kind: 'delay', limitS: groupDelay[sense] } });
  if (groupDelay.ripple)
    limits.push({ sense: 'below', limitDb: 0, measure: { kind: 'delay-ripple', limitS: groupDelay.ripple } });
  return limits.length > 0 ? limits : refuse('give a limit in dB, as "below" or "above"');
}
