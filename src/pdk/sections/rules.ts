import * as z from 'zod';
import { InputError } from '../../base/errors.js';
import { readWholeNumber } from '../../input/scalars.js';
import { flag, keyed, scalar } from '../../input/schema.js';
import { childOf, inFileOrder, type Tree } from '../../input/tree.js';
import { parseDerivedLayer } from '../derived-layer.js';
import type { Pdk } from '../pdk.js';
import { type CheckName, LENGTH_CHECKS, type ListedRule, OTHER_CHECKS } from '../rules.js';
import { area, figure, fraction, layerName, length, stated } from './figures.js';
import type { Refuse } from './references.js';

const rule = keyed({
  layer: layerName('A layer, or one derived from others, such as "M1 not PAD".'),
  for: z.array(scalar).min(1).describe('The rule holds for each of these layers, which $ stands for.').optional(),
  minWidth: length('Least width.').optional(),
  maxWidth: length('Greatest width.').optional(),
  maxLength: length("Greatest side of a shape's bounding box.").optional(),
  minSpace: length('Least gap or notch, or with "to" the least distance to another layer.').optional(),
  minEnclosure: length('Least enclosure "by" another layer.', 'not-negative').optional(),
  minExit: length('Metal that comes out "of" another layer runs straight for this long.').optional(),
  minDiagonal: length('Least length of an edge at 45°.').optional(),
  minArea: area('Least area of a shape.').optional(),
  maxArea: area('Greatest area of a shape.').optional(),
  maxTotalArea: area('Greatest area on a die.').optional(),
  maxCount: figure('Most shapes on a die.', (text) => readWholeNumber(text, 1, 1e9)).optional(),
  minShare: fraction('Least share "of" another layer in each shape.').optional(),
  forbidden: flag.describe('The layer must be empty.').optional(),
  orthogonal: flag.describe('No edge may be at 45°.').optional(),
  to: layerName('The other layer of a space.').optional(),
  by: layerName('The enclosing layer.').optional(),
  of: layerName('The other layer of an exit or a share.').optional(),
  widerThan: length('The space holds only beside metal that is wider than this.').optional(),
  outside: layerName('Metal under this layer does not count as wide.').optional(),
  run: length('It holds only for edges that run side by side for longer than this.').optional(),
  diagonal: flag.describe('A width holds only between edges at 45°, and a space only beside one.').optional(),
  mayCross: flag.describe('The two layers may overlap in part: only facing edges are measured.').optional(),
  note: scalar.describe('Added to the message.').optional(),
});

export const rulesSection = z.record(z.string(), rule).describe("Further design rules, by the foundry's names.");

export const derivedLayersSection = z
  .record(z.string(), scalar)
  .describe('Names for the layers of rules: a GDSII number such as 8/2, or layers combined, such as "M1 and PAD".');

type Entry = z.output<typeof rule>;

const CHECKS = [...LENGTH_CHECKS, ...OTHER_CHECKS];
const QUALIFIERS = ['to', 'by', 'of', 'widerThan', 'outside', 'run', 'diagonal', 'mayCross'] as const;
const TAKES: Partial<Record<CheckName, (typeof QUALIFIERS)[number][]>> = {
  minWidth: ['run', 'diagonal'],
  minSpace: ['to', 'widerThan', 'outside', 'run', 'diagonal', 'mayCross'],
  minEnclosure: ['by', 'mayCross'],
  minExit: ['of'],
  minShare: ['of'],
};
const NEEDS: Partial<Record<CheckName, 'by' | 'of'>> = { minEnclosure: 'by', minExit: 'of', minShare: 'of' };

export function rulesOf(entries: z.output<typeof rulesSection>, tree: Tree, refuse: Refuse): ListedRule[] {
  return inFileOrder(entries, childOf(tree, 'rules')).map(([name, entry]) =>
    ruleOf(name, entry, (keys, reason) => refuse(['rules', name, ...keys], reason)),
  );
}

function ruleOf(name: string, entry: Entry, refuse: Refuse): ListedRule {
  if (!/^\P{Cc}+$/u.test(name)) refuse([], 'a name cannot hold control characters');
  const [check, second] = CHECKS.filter((key) => entry[key]);
  if (!check) refuse([], `give one of ${CHECKS.join(', ')}`);
  if (second) refuse([second], `a rule has one check, and this one has ${check}`);
  const stray = QUALIFIERS.find((key) => entry[key] && !TAKES[check]?.includes(key));
  if (stray) refuse([stray], `it does not go with ${check}`);
  const needed = NEEDS[check];
  if (needed && !entry[needed]) refuse([], `${check} needs "${needed}"`);
  if (entry.outside && !entry.widerThan) refuse(['outside'], 'it needs "widerThan"');
  const other = entry.to ?? entry.by ?? entry.of;
  if (entry.mayCross && !other) refuse(['mayCross'], 'it needs "to"');
  const limit = entry[check];
  const value = typeof limit === 'object' ? limit.value : undefined;
  return {
    name,
    check,
    layer: entry.layer,
    ...stated({
      for: entry.for,
      other,
      [LENGTH_CHECKS.some((key) => key === check) ? 'limitNm' : 'limit']: value,
      widerThanNm: entry.widerThan?.value,
      outside: entry.outside,
      runNm: entry.run?.value,
      isDiagonal: entry.diagonal,
      mayCross: entry.mayCross,
      note: entry.note,
    }),
  };
}

export function checkListedRules(pdk: Pdk, refuse: Refuse): void {
  const expect = (path: string[], text?: string, each?: string): void => {
    try {
      if (text !== undefined) parseDerivedLayer(text, pdk, each);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refuse(path, error.reason);
    }
  };
  for (const [name, text] of Object.entries(pdk.derivedLayers ?? {})) {
    if (name === 'die' || pdk.layers.some((layer) => layer.name === name))
      refuse(['derivedLayers', name], 'another layer has this name');
    if (!text.includes('$')) expect(['derivedLayers', name], text);
  }
  for (const { name, check, for: list, layer, other, outside } of pdk.rules ?? []) {
    if (!CHECKS.includes(check)) refuse(['rules', name], `"${check}" is not a check`);
    for (const each of list ?? [undefined]) {
      expect(['rules', name, 'layer'], layer, each);
      expect(['rules', name, NEEDS[check] ?? 'to'], other, each);
      expect(['rules', name, 'outside'], outside, each);
    }
  }
}
