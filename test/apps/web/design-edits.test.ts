import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { fieldsOf, stepped, withField, withPin } from '../../../src/apps/web/workbench/design-edits.js';
import { withEntry } from '../../../src/apps/web/workbench/yaml-edit.js';
import { designFrom } from '../../support/fixtures.js';
import { projectRoot } from '../../support/outside.js';

const divider = readFileSync(join(projectRoot, 'examples', 'dual-band-wilkinson.yaml'), 'utf8');
const placement = { origin: { x: 1_200_500, y: 1_500_000 }, quarterTurns: 3, mirrored: true };
const partOf = (text, name) => designFrom(text).components.find((part) => part.name === name);
const SPELLINGS = {
  flow: divider,
  block: stringify(parse(divider), { indentSeq: false }).replace(/\n/g, ' # note\n'),
  json: JSON.stringify(parse(divider), null, 2),
};

describe.each(Object.entries(SPELLINGS))('edits to a design in %s style', (style, text) => {
  it('changes only the characters of a value', () => {
    expect(withField(text, ['values', 'Lx'], '2.2 nH')).toBe(text.replace('1.9268nH', '2.2 nH'));
    expect(withField(text, ['die', 'width'], '3mm')).toBe(text.replace('4.5mm', '3mm'));
  });

  it('pins a part, moves it, and frees it again without a trace', () => {
    const pinned = withPin(text, designFrom(text), 'L1a', placement);
    expect(partOf(pinned, 'L1a')).toMatchObject({
      at: placement.origin,
      orientation: { quarterTurns: 3, mirrored: true },
    });
    if (style === 'json') expect(JSON.parse(pinned).components.L1a.rotate).toBe(270);
    const moved = withPin(pinned, designFrom(text), 'L1a', {
      origin: { x: 5000, y: 0 },
      quarterTurns: 0,
      mirrored: false,
    });
    expect(partOf(moved, 'L1a')).toMatchObject({
      at: { x: 5000, y: 0 },
      orientation: { quarterTurns: 0, mirrored: false },
    });
    expect(withPin(moved, designFrom(text), 'L1a')).toBe(text);
  });

  it('pins only one part of a mirrored pair', () => {
    const design = designFrom(text);
    const edited = withPin(withPin(text, design, 'L1a', placement), design, 'L1b', placement);
    expect(
      designFrom(edited)
        .components.filter(({ at, orientation }) => at || orientation)
        .map(({ name }) => name),
    ).toEqual(['L1b']);
  });

  it('keeps whatever is typed as that one value', () => {
    const property = fc.property(fc.string({ unit: 'grapheme-ascii' }), (typed) => {
      const expected = parse(text, { schema: 'failsafe' });
      expected.values.Cx1 = typed;
      expect(parse(withField(text, ['values', 'Cx1'], typed), { schema: 'failsafe' })).toEqual(expected);
    });
    fc.assert(property, { seed: 2, numRuns: 25 });
  });
});

describe('the fields of a design', () => {
  it('are the die, the named values and the values on parts', () => {
    const text =
      'die: 3x1.5mm\nvalues: { L: { value: 1nH, lock: true } }\ncomponents:\n  L1: { value: L }\n  K: { even: 2nH, odd: L }\n';
    expect(fieldsOf(text).map(({ label, written }) => `${label} = ${written}`)).toEqual([
      'Die width = 3mm',
      'Die height = 1.5mm',
      'L = 1nH',
      'K even = 2nH',
    ]);
    expect(fieldsOf('a: [')).toBeUndefined();
  });

  it.each([
    ['die: auto # small\n', 'die: { width: 2mm, height: auto } # small\n'],
    ['name: a\n', 'name: a\ndie: { width: 2mm, height: auto }\n'],
    ['die: { maxAspect: 2 }\n', 'die: { maxAspect: 2, width: 2mm }\n'],
    ['die:\n  width:\n  height: 1mm\n', 'die:\n  width: 2mm\n  height: 1mm\n'],
  ])('set one side of the die in %j', (before, after) => {
    expect(withField(before, ['die', 'width'], '2mm')).toBe(after);
  });

  it('step by a factor and keep their unit', () => {
    expect(['2nH', '100 ohm', '2.1e-9', '4k7', 'auto'].map((text) => stepped(text, 1.1))).toEqual([
      '2.2nH',
      '110 ohm',
      '2.31e-9',
      undefined,
      undefined,
    ]);
  });
});

it('edits an alias without changing its anchor, and keeps the comment of an entry that it removes', () => {
  expect(withEntry('a: &x { v: 1 }\nb: *x\n', ['b', 'w'], '2')).toBe('a: &x { v: 1 }\nb: { <<: *x, w: 2 }\n');
  expect(withEntry('a:\n  v: 1\n  w: 2 # why\n', ['a', 'w'], undefined)).toBe('a:\n  v: 1\n  # why\n');
  expect(withEntry('a: { w: 2, v: 1 }', ['a', 'w'], undefined)).toBe('a: { v: 1 }');
});
