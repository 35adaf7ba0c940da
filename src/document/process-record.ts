// The process that a die was drawn on: how it is stored, and how it compares with today's.
import { InputError } from '../base/errors.js';
import { formatLength } from '../base/format.js';
import { groupBy } from '../geometry/groups.js';
import { checkedPdk } from '../pdk/check-pdk-object.js';
import type { Figure, Layer, Pdk } from '../pdk/pdk.js';

/** A layer's lengths that say how it is made. All its others are rules, by which shapes are drawn. */
const AS_MADE = ['zBottomNm', 'thicknessNm', 'widthBiasNm', 'widthOffsetNm'];
/** Sections by which no shape is drawn. */
const NOT_DRAWN_BY = [
  'dielectrics',
  'tolerances',
  'wafer',
  'figures',
  'density',
  'windowDensity',
  'dieEdgeNm',
  'groundPlaneNm',
];

/** JSON, with a line for each layer, dielectric and group of figures. */
export function processLines({ figures, ...pdk }: Pdk): string[] {
  const groups = groupBy(figures, ({ path = '' }) => path.split('.').slice(0, -1).join('.'));
  const grouped = [...groups].map(([group, members]) => [
    group,
    ...members.map(
      ({ path = '', source, text, reference }) =>
        `${path.split('.').at(-1)} = ${source} ${text}${reference === undefined ? '' : ` # ${reference}`}`,
    ),
  ]);
  const json = (value: unknown): string =>
    JSON.stringify(value, (_, inner) => {
      if (inner?.constructor === Object) return Object.fromEntries(Object.entries(inner).sort());
      return inner === Infinity ? undefined : inner;
    }).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const entries = Object.entries({ ...pdk, figures: grouped })
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, value]) => `"${key}":${Array.isArray(value) ? `[\n  ${value.map(json).join(',\n  ')}]` : json(value)}`);
  return `{${entries.join(',\n ')}}`.split('\n');
}

export function parseProcess(text: string): Pdk {
  try {
    const { figures, ...pdk } = JSON.parse(text);
    const ungrouped = (figures as string[][]).flatMap(([group, ...members]) =>
      members.map((member) => {
        const [, key, source, written, reference] = /^(.*?) = (\S+) (.*?)(?: # (.*))?$/s.exec(member) as string[];
        return {
          path: group ? `${group}.${key}` : key,
          text: written,
          source,
          ...(reference !== undefined && { reference }),
        };
      }),
    );
    return checkedPdk({ ...pdk, figures: ungrouped });
  } catch (error) {
    const cause = error instanceof InputError ? ` (${error.reason})` : '';
    throw new InputError(`this record is damaged${cause}; restore it, or delete it to draw by today's rules`);
  }
}

/** Each difference that could matter to a die, in the words of the PDK file where its figures show it. */
export function processChanges(before: Pdk, after: Pdk): string[] {
  const [was, now] = [before, after].map(({ figures: _f, description: _d, name: _n, sources: _s, ...pdk }) =>
    flattened(pdk, ''),
  );
  // A key that only today's process has may be one that a later release added.
  const resolved = [...was].filter(([path, value]) => now.get(path) !== value);
  const [wrote, writes] = [before, after].map(({ figures }) => new Map(figures.map(figureEntry)));
  const figures = [...new Set([...wrote.keys(), ...writes.keys()])].filter(
    (path) => wrote.get(path) !== writes.get(path) && (resolved.length > 0 || !wrote.has(path)),
  );
  const change = (path: string, from = 'absent', to = 'absent'): string => `${path} was ${from} and is ${to}`;
  return [
    ...figures.map((path) => change(path, wrote.get(path), writes.get(path))),
    ...resolved
      .filter(([path, value]) => figures.length === 0 || (typeof value === 'string' && now.has(path)))
      .map(([path, value]) => change(path.replace(/Nm$/, ''), shown(path, value), shown(path, now.get(path)))),
  ];
}

function figureEntry({ path, text }: Figure): [string, string] {
  return [path, text];
}

function flattened(value: unknown, path: string): Map<string, unknown> {
  if (typeof value !== 'object' || value === null)
    return new Map(value === undefined || value === Infinity ? [] : [[path, value]]);
  return new Map(
    Object.entries(value).flatMap(([key, child]) => [
      ...flattened(child, [path, Array.isArray(value) ? (child?.name ?? key) : key].filter(Boolean).join('.')),
    ]),
  );
}

function shown(path: string, value: unknown): string | undefined {
  if (typeof value !== 'number') return value === undefined ? undefined : String(value);
  return path.endsWith('Nm') ? formatLength(value) : String(Number(value.toPrecision(6)));
}

/** Today's process with the rules that the die was drawn by, so that a changed rule moves no shape. */
export function withRulesOf(drawnOn: Pdk, pdk: Pdk): Pdk {
  if (processChanges(drawnOn, pdk).length === 0) return pdk;
  return { ...(withEarlierRules(pdk, drawnOn) as Pdk), pads: drawnOn.pads };
}

/** A rule is any length or area, in any section, that does not say how a layer is made. Lists are matched by name. */
function withEarlierRules(today: unknown, earlier: unknown): unknown {
  if (typeof today !== 'object' || typeof earlier !== 'object' || !today || !earlier) return today;
  if (Array.isArray(today)) {
    const identity = (item: Partial<Layer> & { layer?: string }, index: number): string =>
      `${item?.kind} ${item?.name ?? item?.layer ?? index}`;
    const before = new Map((earlier as Layer[]).map((item, index) => [identity(item, index), item]));
    return today.map((item, index) => withEarlierRules(item, before.get(identity(item, index))));
  }
  const isRule = ([key]: [string, unknown]): boolean =>
    /(?<!Per)Nm2?$/.test(key) && !AS_MADE.includes(key) && !NOT_DRAWN_BY.includes(key);
  const others = Object.entries(today)
    .filter((entry) => !isRule(entry))
    .map(([key, value]) => [
      key,
      NOT_DRAWN_BY.includes(key) ? value : withEarlierRules(value, (earlier as Record<string, unknown>)[key]),
    ]);
  return Object.fromEntries([...others, ...Object.entries(earlier).filter(isRule)]);
}

/** The earlier process on today's GDSII layers. By it, each part still has the value that it was drawn for. */
export function onLayersOf(pdk: Pdk, drawnOn: Pdk): Pdk {
  const layers = drawnOn.layers.map((layer) => ({
    ...layer,
    gds: pdk.layers.find(({ name }) => name === layer.name)?.gds ?? layer.gds,
  }));
  return { ...drawnOn, layers, pinDatatype: pdk.pinDatatype };
}
