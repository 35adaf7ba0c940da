import { InputError } from '../../base/errors.js';
import { unequalPairs } from '../../design/check-symmetry.js';
import { type Component, type Design, nominalValue } from '../../design/design.js';
import { designSchema } from '../../design/design-schema.js';
import { type DesignOverrides, designFromTree } from '../../design/parse-design.js';
import { readDesign } from '../../design/read-design.js';
import type { ReadIncluded } from '../../design/spice/netlist.js';
import { isSpice } from '../../design/spice/statements.js';
import { withoutAbsent } from '../../design/without-absent.js';
import { DEVICES } from '../../devices/registry.js';
import { isSlipFor, nearestName, suggestion } from '../../input/nearest.js';
import { parseQuantity } from '../../input/quantity.js';
import { readLengthNm, within } from '../../input/scalars.js';
import { checkTree } from '../../input/schema.js';
import { childOf, entriesOf, locate, type Tree } from '../../input/tree.js';
import { readYaml } from '../../input/yaml.js';
import type { Cell } from '../../layout/layout.js';
import { parseProcess } from '../process-record.js';
import { partStamp, type SavedDesign, type SavedLayout, type SavedPart, type SavedPort } from '../saved.js';
import { DIE_KEYS, LAYOUT_KEYS, type LayoutFile, layoutSchema, PAD_KEYS, PART_KEYS } from './layout-schema.js';
import { readPartValue } from './part-values.js';

const VERSION_KEY = 'layoutVersion';

/** A design, a netlist or a layout file, whatever the file is called. */
export function readDesignOrLayout(
  text: string,
  file: string,
  overrides: DesignOverrides = {},
  readIncluded?: ReadIncluded,
): { design: Design; notes: string[] } {
  const tree = text.includes(VERSION_KEY) && !isSpice(text, file) ? readYaml(text, file) : undefined;
  if (tree && childOf(tree, VERSION_KEY)) return layoutFromTree(tree, overrides, readIncluded);
  return readDesign(text, file, overrides, readIncluded);
}

function layoutFromTree(
  tree: Tree,
  overrides: DesignOverrides,
  readIncluded?: ReadIncluded,
): { design: SavedDesign; notes: string[] } {
  const version = childOf(tree, VERSION_KEY) as Tree;
  checkTree({ ...tree, content: new Map([[VERSION_KEY, version]]) }, layoutSchema.pick({ layoutVersion: true }));
  refuseSlips(tree, Object.keys(LAYOUT_KEYS), Object.keys(designSchema.shape));
  const file = checkTree(tree, layoutSchema);
  if (overrides.die)
    throw new InputError('--die: a saved die keeps its outline; build its design for another size', version.location);
  const notes: string[] = [];
  const stated = designTree(tree, file);
  const written = designFromTree(stated, { frequenciesHz: overrides.frequenciesHz }, DEVICES, readIncluded);
  const hasValues = overrides.values !== undefined || overrides.valuesFile !== undefined;
  const design = hasValues ? designFromTree(stated, overrides, DEVICES, readIncluded) : written;
  const isOverridden = (component: Component, index: number): boolean =>
    JSON.stringify(nominalValue(component)) !== JSON.stringify(nominalValue(written.components[index]));
  if (hasValues && !design.components.some(isOverridden))
    notes.push(`the values given are the nominal ones of ${tree.location.file}, so every part stays as it is drawn`);

  const parts = design.components.flatMap((component, index) => {
    const part = savedPart(component, file, tree, notes);
    if (!part || !isOverridden(component, index)) return part ?? [];
    // Values that are given with the command win over edits of "size" and "drawn".
    const now = partStamp(part, written.components[index]).split('-');
    return { ...part, stamp: [...now.slice(0, 2), ...(part.stamp?.split('-') ?? now).slice(2)].join('-') };
  });
  const layout: SavedLayout = {
    die: { x0: 0, y0: 0, x1: file.die.width, y1: file.die.height },
    parts,
    ports: design.ports.flatMap(({ name }) => savedPort(name, file, tree) ?? []),
    biasPads: (design.biasPads ?? []).flatMap(({ name, net, source }) => {
      const entry = file.biasPads?.[name];
      const { pad, size } = typeof entry === 'object' ? entry : {};
      if (pad && size) return [{ name, net, at: pad, padNm: size, source }];
      throw new InputError(`bias pad ${name}: in a saved die it needs "pad" and "size"`, source);
    }),
    ...wiringOf(file, tree),
    process: file.process
      ? within(locate(tree, ['process']), 'process', () => parseProcess(file.process as string))
      : undefined,
    coilQ: file.coilQ ?? undefined,
    ...(file.fillKeepsFrom && { fillKeepsFrom: file.fillKeepsFrom }),
    stamp: file.stamp ?? undefined,
  };
  const symmetry = symmetryOf(design, tree, notes);
  const pdk = design.pdkSource || !layout.process ? design.pdk : '';
  return { design: { ...design, pdk, symmetry, layout }, notes };
}

/** The design's schema would name the nearest of its own keys only. */
function refuseSlips(map: Tree, own: string[], others: string[] = []): void {
  for (const [key, { location }] of entriesOf(map)) {
    const meant = nearestName(key, own);
    if (meant && !own.includes(key) && !others.includes(key) && isSlipFor(key, meant))
      throw new InputError(`unknown key "${key}"; did you mean "${meant}"?`, location);
  }
}

/** What is left when the die's own keys are taken out: a design file. */
function designTree(tree: Tree, file: LayoutFile): Tree {
  const without = (map: Tree, keys: string[], added: [string, Tree][] = []): Tree =>
    map.content instanceof Map
      ? { ...map, content: new Map([...added, ...entriesOf(map).filter(([key]) => !keys.includes(key))]) }
      : map;
  const each = (section: Tree, change: (item: Tree, name: string) => Tree): Tree => ({
    ...section,
    content: new Map(entriesOf(section).map(([name, item]) => [name, change(item, name)])),
  });
  const fixedOf = (owner: Tree, holder: Tree | undefined, fixed: string[] = []): [string, Tree][] =>
    fixed.flatMap((key) => {
      const entry = holder && childOf(holder, key);
      if (entry || !holder) return entry ? [[key, entry]] : [];
      const known = entriesOf(holder).map(([name]) => name);
      throw new InputError(`fixed: there is no dimension "${key}"${suggestion(key, known)}`, locate(owner, ['fixed']));
    });
  // The side of a pad that stands alone is only the nearest, and no demand.
  const padKeys = (port: Tree): string[] => [
    'pad',
    'size',
    'grounds',
    ...(childOf(port, 'pattern')?.content === 'S' ? ['side'] : []),
  ];
  const sections: Record<string, (section: Tree) => Tree> = {
    die: (die) => without(die, Object.keys(DIE_KEYS), fixedOf(die, die, file.die.fixed)),
    ports: (ports) => each(ports, (port) => (childOf(port, 'size') ? without(port, padKeys(port)) : port)),
    biasPads: (pads) => (pads.content ? each(pads, (pad) => without(pad, Object.keys(PAD_KEYS))) : pads),
    groundPads: (pads) => (Array.isArray(pads.content) ? { ...pads, content: String(pads.content.length) } : pads),
    components: (components) =>
      each(components, (part, name) => {
        refuseSlips(part, ['drawn', 'order', 'size', 'fixed', 'stamp']);
        const entry = file.components[name];
        const pins = isPlaced(entry) ? [] : ['at', 'rotate', 'mirror'];
        const own = Object.keys(PART_KEYS).filter((key) => !pins.includes(key));
        return without(part, own, fixedOf(part, childOf(part, 'size'), entry.fixed));
      }),
  };
  // Mirrored parts of a saved die may differ, as after a trim, so their pairs are read apart.
  return each(without(tree, [...Object.keys(LAYOUT_KEYS), 'symmetry']), (item, key) =>
    Object.hasOwn(sections, key) ? sections[key](item) : item,
  );
}

/** A part that has none of the die's keys is new, and its `at` is a pin as in a design. */
function isPlaced({ at, drawn, size, stamp }: LayoutFile['components'][string]): boolean {
  return at !== undefined && [drawn, size, stamp].some((entry) => entry !== undefined);
}

function savedPart(component: Component, file: LayoutFile, tree: Tree, notes: string[]): SavedPart | undefined {
  const { name, nets, source } = component;
  const entry = file.components[name];
  const { at, rotate = 0, mirror = false, drawn, size, order, stamp } = entry;
  if (!at || !isPlaced(entry)) {
    if (drawn !== undefined || size) notes.push(`${name} has no "at", so it is placed and sized anew from its value`);
    return undefined;
  }
  const read = <Result>(path: string[], reader: () => Result): Result =>
    within(locate(tree, ['components', name, ...path]), [name, ...path].join('.'), reader);
  if (order && order.toSorted((a, b) => a - b).join() !== nets.map((_, index) => index + 1).join())
    throw new InputError(`${name}.order: give each number from 1 to ${nets.length} once`, source);
  const stored = component.cell !== undefined && Object.hasOwn(file.cells ?? {}, name) ? file.cells?.[name] : undefined;
  const generated = stored ? within(locate(tree, ['cells', name]), name, () => parseCell(stored)) : undefined;
  const dimensions = Object.entries(size ?? {}).map(([key, text]) =>
    read(['size', key], () =>
      /[^\d.\s]/.test(text) ? [`${key}Um`, readLengthNm(text, 'any') / 1000] : [key, parseQuantity(text, 'number')],
    ),
  );
  return withoutAbsent({
    name,
    placement: { origin: at, mirrored: mirror, quarterTurns: rotate },
    drawn: drawn === undefined ? undefined : read(['drawn'], () => readPartValue(drawn, DEVICES.of(component))),
    dimensions: generated?.dimensions ?? (size && Object.fromEntries(dimensions)),
    generated,
    netOrder: order?.map((count) => count - 1),
    stamp,
    source,
  });
}

/** Its shape is checked against the process when it is drawn. */
function parseCell(text: string): Cell {
  try {
    const cell = JSON.parse(text);
    if (typeof cell.dimensions === 'object') return cell;
  } catch {}
  throw new InputError('this record of its cell is damaged; restore it, or delete it and build from a script');
}

function savedPort(name: string, file: LayoutFile, tree: Tree): SavedPort | undefined {
  const entry = file.ports[name];
  if (typeof entry === 'string' || entry.size === undefined) return undefined;
  const source = locate(tree, ['ports', name]);
  const { side, pad, size, grounds = Array.isArray(file.groundPads) ? file.groundPads : [] } = entry;
  if (!side || !pad) throw new InputError(`port ${name}: "${side ? 'pad' : 'side'}" is missing`, source);
  if (grounds.length === 0) throw new InputError(`port ${name}: "grounds" is missing`, source);
  return { name, side, at: pad, padNm: size, grounds, source };
}

function wiringOf({ wires, vias, marks }: LayoutFile, tree: Tree): Pick<SavedLayout, 'wires' | 'vias' | 'marks'> {
  return {
    wires: (wires ?? []).map(({ width, extend, ...wire }, index) =>
      withoutAbsent({
        ...wire,
        widthNm: width,
        extensionsNm: extend as [number, number] | undefined,
        source: locate(tree, ['wires', index]),
      }),
    ),
    vias: (vias ?? []).map(({ layers: [bottom, top] = [], size: [widthNm, heightNm] = [], ...via }, index) =>
      withoutAbsent({ ...via, bottom, top, widthNm, heightNm, source: locate(tree, ['vias', index]) }),
    ),
    marks: (marks ?? []).map(({ text, stroke, rotate, ...mark }, index) =>
      withoutAbsent({
        ...mark,
        lines: [text].flat(),
        strokeNm: stroke,
        quarterTurns: rotate,
        source: locate(tree, ['marks', index]),
      }),
    ),
  };
}

/** Removing a part takes its pair with it. */
function symmetryOf(design: Design, tree: Tree, notes: string[]): Design['symmetry'] {
  const entries = entriesOf(tree).filter(([key, { content }]) => key === 'symmetry' && content !== null);
  const { symmetry = [] } = checkTree({ ...tree, content: new Map(entries) }, designSchema.pick({ symmetry: true }));
  const names = new Set([...design.components, ...design.ports].map(({ name }) => name));
  const kept = (symmetry as Design['symmetry']).filter((pair) => {
    const gone = pair.filter((name) => !names.has(name));
    if (gone.length > 0) notes.push(`symmetry [${pair.join(', ')}] is dropped: there is no ${gone.join(' or ')}`);
    return gone.length === 0;
  });
  unequalPairs({ ...design, symmetry: kept }, kept.length === symmetry.length ? tree : undefined);
  return kept;
}
