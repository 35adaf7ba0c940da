import { InputError, type SourceLocation } from '../base/errors.js';
import { DEVICES } from '../devices/registry.js';
import { fileStem } from '../input/file-name.js';
import { LIMITS } from '../input/limits.js';
import { checkTree } from '../input/schema.js';
import type { TextFile } from '../input/text.js';
import { childOf, entriesOf, inFileOrder, locate, type Tree } from '../input/tree.js';
import { readYaml } from '../input/yaml.js';
import { checkDesign } from './check-design.js';
import { checkSymmetry } from './check-symmetry.js';
import { componentOf } from './component.js';
import { type Design, type DieRequest, type Goal, MOST_PORTS, SWEEP_POINTS } from './design.js';
import { type DesignFile, designSchemaOf, type GoalEntry, MAY_BE_EMPTY } from './design-schema.js';
import { withDevices } from './devices-of.js';
import type { ValueOverride } from './values/override.js';
import { readValues } from './values/read-values.js';
import { resolveValues, valueNames } from './values/resolve.js';
import type { Workbook } from './values/workbook.js';
import { withoutAbsent } from './without-absent.js';

export const DEFAULT_PDK = 'ipd3';
export const DEFAULT_IMPEDANCE_OHM = 50;

/** Their keys are the user's names. */
const NAMED_SECTIONS = ['values', 'ports', 'components'];

export interface DesignOverrides {
  values?: readonly ValueOverride[];
  /** CSV, TSV, JSON or YAML, or a workbook. */
  valuesFile?: TextFile | Workbook;
  die?: DieRequest;
  frequenciesHz?: number[];
}

/** Reads and validates a design file, YAML or JSON. */
export function parseDesign(text: string, file: string, overrides: DesignOverrides = {}, devices = DEVICES): Design {
  return designFromTree(readYaml(text, file), overrides, devices);
}

/** What every format of design goes through, so that all are checked alike. */
export function designFromTree(written: Tree, overrides: DesignOverrides, devices = DEVICES): Design {
  const tree = withoutEmptyKeys(written);
  refuseTooManyParts(tree);
  const file = checkTree(tree, designSchemaOf(devices));
  const frequenciesHz = overrides.frequenciesHz ?? file.frequencies;
  const { valuesFile } = overrides;
  const fromFile = valuesFile ? readValues(valuesFile, valueNames(file, devices)) : [];
  const values = resolveValues(devices, file, tree, [...fromFile, ...(overrides.values ?? [])]);
  const ports = inFileOrder(file.ports, childOf(tree, 'ports')).map(([name, { net, side, at }]) =>
    withoutAbsent({ name, net, side, atNm: at, source: locate(tree, ['ports', name]) }),
  );
  const design: Design = withoutAbsent({
    name: file.name ?? fileStem(tree.location.file),
    pdk: file.pdk ?? DEFAULT_PDK,
    pdkSource: childOf(tree, 'pdk')?.location,
    die: overrides.die ?? file.die ?? {},
    frequenciesHz,
    impedanceOhm: file.impedance ?? DEFAULT_IMPEDANCE_OHM,
    ports,
    components: inFileOrder(file.components, childOf(tree, 'components')).map(([name, entry]) =>
      componentOf(devices, name, entry, values.get(name), tree),
    ),
    symmetry: (file.symmetry ?? []) as [string, string][],
    goals: (file.goals ?? []).flatMap((goal, index) =>
      goalsOf(goal, ports.length, frequenciesHz, locate(tree, ['goals', index])),
    ),
    pads: file.pads ? { ...file.pads, source: locate(tree, ['pads']) } : { style: 'probe' as const },
    wires: (file.wires ?? []).map(({ net, points, layer, width }, index) =>
      withoutAbsent({ net, points, layer, widthNm: width, source: locate(tree, ['wires', index]) }),
    ),
    lettering: file.lettering ?? false,
    sweep: sweepOf(file, tree),
    source: { file: tree.location.file },
  });
  checkDesign(design, tree);
  checkSymmetry(withDevices(design, devices), tree);
  return design;
}

/** An optional key with nothing under it, such as `goals:` with its items commented out, counts as absent. */
function withoutEmptyKeys(tree: Tree, holdsNames = false, isRoot = true): Tree {
  const { content } = tree;
  if (Array.isArray(content)) return { ...tree, content: content.map((item) => withoutEmptyKeys(item, false, false)) };
  if (!(content instanceof Map)) return tree;
  const entries = [...content]
    .filter(([key, child]) => holdsNames || child.content !== null || !MAY_BE_EMPTY.has(key))
    .map(([key, child]) => [key, withoutEmptyKeys(child, isRoot && NAMED_SECTIONS.includes(key), false)] as const);
  return { ...tree, content: new Map(entries) };
}

function refuseTooManyParts(tree: Tree): void {
  const extra = entriesOf(childOf(tree, 'components')).at(LIMITS.parts);
  if (extra) throw new InputError(`the design has more than the limit of ${LIMITS.parts} parts`, extra[1].location);
}

/** An entry with both `below` and `above` is a window, and makes two goals. */
function goalsOf(entry: GoalEntry, portCount: number, workingHz: number[], source: SourceLocation): Goal[] {
  const refuse = (reason: string): never => {
    throw new InputError(`goal ${entry.parameter}: ${reason}`, source);
  };
  const match = /^S_?\(?(\d)[,_ ]*(\d)\)?$/i.exec(entry.parameter);
  const [to, from] = match
    ? [Number(match[1]), Number(match[2])]
    : refuse(`write S and two port numbers, such as S21; a design has at most ${MOST_PORTS} ports`);
  const missing = [to, from].find((port) => port < 1 || port > portCount);
  if (missing !== undefined) refuse(`there is no port ${missing}: the ports count from 1 to ${portCount}`);
  const { below, above } = entry;
  if (below === undefined && above === undefined) refuse('give a limit in dB, as "below" or "above"');
  if (below !== undefined && below > 0)
    refuse(`a passive circuit is always below ${below} dB; did you mean -${below}dB?`);
  if (below !== undefined && above !== undefined && above >= below) {
    refuse(`nothing is both above ${above} dB and below ${below} dB`);
  }
  const goal = { parameter: `S${to}${from}`, to: to - 1, from: from - 1, frequenciesHz: entry.at ?? workingHz, source };
  return (['below', 'above'] as const).flatMap((sense) => {
    const limitDb = entry[sense];
    return limitDb === undefined ? [] : [{ ...goal, sense, limitDb }];
  });
}

function sweepOf({ sweep }: DesignFile, tree: Tree): Design['sweep'] {
  if (!sweep) return undefined;
  if (sweep.to <= sweep.from) throw new InputError('sweep: "to" must be above "from"', locate(tree, ['sweep', 'to']));
  return { fromHz: sweep.from, toHz: sweep.to, points: sweep.points ?? SWEEP_POINTS.usual };
}
