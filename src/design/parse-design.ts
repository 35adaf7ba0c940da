import { InputError } from '../base/errors.js';
import { DEVICES } from '../devices/registry.js';
import { fileStem } from '../input/file-name.js';
import { LIMITS } from '../input/limits.js';
import { checkTree } from '../input/schema.js';
import type { TextFile } from '../input/text.js';
import { childOf, entriesOf, inFileOrder, locate, type Tree } from '../input/tree.js';
import { readYaml } from '../input/yaml.js';
import { checkDesign } from './check-design.js';
import { checkSpecification } from './check-specification.js';
import { checkSymmetry } from './check-symmetry.js';
import { componentOf } from './component.js';
import { type Design, type DieRequest, SWEEP_POINTS } from './design.js';
import { type DesignFile, designSchemaOf, MAY_BE_EMPTY } from './design-schema.js';
import { withDevices } from './devices-of.js';
import { driveOf } from './drive.js';
import { portLoadOf, specificationOf } from './parse-specification.js';
import type { ReadIncluded } from './spice/netlist.js';
import type { ValueOverride } from './values/override.js';
import { readValues } from './values/read-values.js';
import { resolveValues, valueNames } from './values/resolve.js';
import type { Workbook } from './values/workbook.js';
import { withoutAbsent } from './without-absent.js';

export const DEFAULT_PDK = 'ipd3';
export const DEFAULT_IMPEDANCE_OHM = 50;

/** Their keys are the user's names. */
const NAMED_SECTIONS = ['values', 'ports', 'biasPads', 'components'];

export interface DesignOverrides {
  values?: readonly ValueOverride[];
  /** CSV, TSV, JSON or YAML, or a workbook. */
  valuesFile?: TextFile | Workbook;
  die?: DieRequest;
  frequenciesHz?: number[];
}

/** Reads and validates a design file, YAML or JSON. */
export function parseDesign(
  text: string,
  file: string,
  overrides: DesignOverrides = {},
  devices = DEVICES,
  readIncluded?: ReadIncluded,
): Design {
  return designFromTree(readYaml(text, file), overrides, devices, readIncluded);
}

/** What every format of design goes through, so that all are checked alike. */
export function designFromTree(
  written: Tree,
  overrides: DesignOverrides,
  devices = DEVICES,
  readIncluded?: ReadIncluded,
): Design {
  const tree = withoutEmptyKeys(written);
  refuseTooManyParts(tree);
  const file = checkTree(tree, designSchemaOf(devices));
  const frequenciesHz = overrides.frequenciesHz ?? file.frequencies;
  const { valuesFile } = overrides;
  const fromFile = valuesFile ? readValues(valuesFile, valueNames(file, devices)) : [];
  const values = resolveValues(devices, file, tree, [...fromFile, ...(overrides.values ?? [])]);
  const ports = inFileOrder(file.ports, childOf(tree, 'ports')).map(
    ([name, { net, side, at, pad, pattern, ...load }]) =>
      withoutAbsent({
        name,
        net,
        side,
        atNm: at,
        pad,
        pattern,
        drive: driveOf(load),
        ...portLoadOf(name, load, tree, readIncluded),
        source: locate(tree, ['ports', name]),
      }),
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
    ...specificationOf(
      file,
      ports.map(({ name }) => name),
      frequenciesHz,
      tree,
    ),
    pads: file.pads ? { ...file.pads, source: locate(tree, ['pads']) } : { style: 'probe' as const },
    ...padMapOf(file, tree),
    wires: (file.wires ?? []).map(({ net, points, layer, width }, index) =>
      withoutAbsent({ net, points, layer, widthNm: width, source: locate(tree, ['wires', index]) }),
    ),
    lettering: file.lettering ?? false,
    sweep: sweepOf(file, tree),
    source: { file: tree.location.file },
  });
  checkDesign(design, tree);
  checkSymmetry(withDevices(design, devices), tree);
  checkSpecification(design);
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

function padMapOf({ groundPads, biasPads }: DesignFile, tree: Tree): Pick<Design, 'groundPads' | 'biasPads'> {
  return {
    groundPads:
      typeof groundPads === 'number'
        ? Array.from({ length: groundPads }, () => ({}))
        : groundPads?.map((pad, index) => ({ pad, source: locate(tree, ['groundPads', index]) })),
    biasPads:
      biasPads &&
      inFileOrder(biasPads, childOf(tree, 'biasPads')).map(([name, { at, current, voltage, ...site }]) =>
        withoutAbsent({
          name,
          ...site,
          atNm: at,
          drive: driveOf({ current, voltage }),
          source: locate(tree, ['biasPads', name]),
        }),
      ),
  };
}

function sweepOf({ sweep }: DesignFile, tree: Tree): Design['sweep'] {
  if (!sweep) return undefined;
  if (sweep.to <= sweep.from) throw new InputError('sweep: "to" must be above "from"', locate(tree, ['sweep', 'to']));
  return { fromHz: sweep.from, toHz: sweep.to, points: sweep.points ?? SWEEP_POINTS.usual };
}
