import { ChangeSet, Text } from '@codemirror/state';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { changesBetween } from '../../../src/apps/web/workbench/editor.js';
import { decided, isUndecided, mergeTexts, regionsOf } from '../../../src/apps/web/workbench/merge.js';

/** The merged text, and each clash as the page shows it: its own lines, then the disk's. */
function merge(before, mine, theirs) {
  const { text, base } = mergeTexts(before, mine, theirs);
  const regions = regionsOf(base, text, theirs);
  const clashes = regions.filter(isUndecided).map((region) => [region.mine.join('\n'), region.theirs.join('\n')]);
  return { text, base, clashes, takingTheirs: decided(regions, (region) => region.theirs).text };
}

const linesOf = (letters) => [...letters].join('\n');
const anyText = fc
  .array(fc.constantFrom('a:', 'b:', '  a: 1', '  a: 2', '    c', '- d, e', '# f', '}', ''), { maxLength: 9 })
  .map((lines) => lines.join('\n'));

describe('merging unsaved edits with a change on disk', () => {
  it.each([
    ['abcd', 'abcd', 'aXd', 'aXd', 0],
    ['abcd', 'aBcd', 'abCd', 'aBCd', 0],
    ['abcd', 'aBcd', 'aBcD', 'aBcD', 0],
    ['abcd', 'aXbcd', 'aBcd', 'aXBcd', 0],
    ['abcd', 'acd', 'abcdE', 'acdE', 0],
    ['abcd', 'abXcd', 'abYcd', 'abXYcd', 0],
    ['abcd', 'abXYcd', 'abYZcd', 'abXYZcd', 0],
    ['abcd', 'acd', 'ad', 'ad', 0],
    ['abcd', 'aMcd', 'aTCd', 'aMCd', 1],
    ['abcd', 'aMcd', 'ad', 'aMd', 1],
  ])('takes %s, edited to %s here and %s there, to %s', (base, mine, theirs, merged, clashes) => {
    const result = merge(...[base, mine, theirs].map(linesOf));
    expect([result.text, result.clashes.length]).toEqual([linesOf(merged), clashes]);
  });

  it("takes the disk's changes around a clash in a netlist, and keeps the clash through the next merge", () => {
    const netlist = (c1, l2, c3, more = '') => `.subckt f a b\nC1 a 0 ${c1}\n${more}L2 a b ${l2}\nC3 b 0 ${c3}\n.ends`;
    const first = merge(netlist('1p', '2n', '3p'), netlist('5p', '2n', '3p'), netlist('6p', '7n', '8p', 'R4 a b 9\n'));
    expect(first.text).toBe(netlist('5p', '7n', '8p', 'R4 a b 9\n'));
    expect(merge(first.base, first.text, netlist('6p', '7n', '4p'))).toMatchObject({
      text: netlist('5p', '7n', '4p'),
      clashes: [['C1 a 0 5p', 'C1 a 0 6p']],
    });
  });

  it('loses nothing when the file is seen empty in the middle of a save', () => {
    const emptied = mergeTexts('a: 1\nb: 1\nc: 1\n', 'a: 1\nb: 2\nc: 1\n', '');
    expect(merge(emptied.base, emptied.text, 'a: 1\nb: 1\nc: 3\n').text).toBe('a: 1\nb: 2\nc: 3\n');
  });

  it('never hands a line that was added to one part to another', () => {
    const base = 'A:\n  v: 1\nB:\n  v: 1\nend:';
    const pinned = base.replace('end', '  at: 5\nend');
    expect(merge(base, 'A:\n  v: 1\nend:', pinned).clashes).toEqual([['', 'B:\n  v: 1\n  at: 5']]);
    expect(merge(base, base.replace('end', 'C:\n  v: 1\nend'), pinned).text).toBe(
      pinned.replace('end', 'C:\n  v: 1\nend'),
    );
  });

  it.each([
    ['flow', (name, value) => `  ${name}: { type: capacitor, value: ${value}, nets: [a, 0] }\n`],
    ['block', (name, value) => `  ${name}:\n    type: capacitor\n    value: ${value}\n    nets: [a, 0]\n`],
    ['spaced', (name, value) => `  # ${name}\n  ${name}:\n    value: ${value}\n\n`],
  ])('agrees with a merge part by part, in %s style', (_, written) => {
    const names = ['C1', 'N1', 'M1', 'C2', 'C3', 'C4', 'N2', 'M2', 'C5', 'N3'];
    const before = names.map((name) => (name[0] === 'C' ? 1 : undefined));
    const textOf = (values) =>
      `parts:\n${names.map((name, at) => (values[at] ? written(name, values[at]) : '')).join('')}end: 1\n`;
    const valuesIn = (text) => {
      const { parts } = parse(text);
      return names.map((name) => parts?.[name]?.value);
    };
    // A side either removes parts or adds them: a part that gives way to another is one change, not two.
    const side = (removes) =>
      fc.tuple(
        ...before.map((value) =>
          value
            ? fc.constantFrom(1, 1, 2, removes ? undefined : 3)
            : fc.constantFrom(undefined, ...(removes ? [] : [2, 3])),
        ),
      );
    const edits = fc.boolean().chain(side);
    const property = fc.property(edits, edits, (mine, theirs) => {
      const { text, clashes, takingTheirs } = merge(textOf(before), textOf(mine), textOf(theirs));
      const preferring = (first, second) => before.map((value, at) => (first[at] === value ? second[at] : first[at]));
      const [kept, taken] = [preferring(mine, theirs), preferring(theirs, mine)];
      expect(clashes.length > 0).toBe(kept.some((value, at) => value !== taken[at]));
      for (const [result, wanted] of [
        [text, kept],
        [takingTheirs, taken],
      ]) {
        expect(valuesIn(result)).toEqual(wanted);
      }
    });
    fc.assert(property, { seed: 3, numRuns: 150 });
  });

  it('accounts for every line of any three texts', () => {
    const property = fc.property(anyText, anyText, anyText, (base, mine, theirs) => {
      const regions = regionsOf(base, mine, theirs);
      for (const [side, text] of Object.entries({ base, mine, theirs })) {
        expect(regions.flatMap((region) => region[side])).toEqual(text.split('\n'));
      }
      expect(merge(base, base, theirs)).toMatchObject({ text: theirs, clashes: [] });
      expect(merge(base, mine, base)).toMatchObject({ text: mine, clashes: [] });
      expect(merge(base, mine, mine)).toMatchObject({ text: mine, clashes: [] });
    });
    fc.assert(property, { seed: 4, numRuns: 1000 });
  });
});

describe("replacing the editor's text", () => {
  const changeSet = (older, newer) => ChangeSet.of(changesBetween(older, newer), older.length);

  it('gives the new text', () => {
    const property = fc.property(anyText, anyText, (older, newer) => {
      expect(`${changeSet(older, newer).apply(Text.of(older.split('\n')))}`).toBe(newer);
    });
    fc.assert(property, { seed: 5, numRuns: 1000 });
  });

  it('leaves a cursor between two changes in its place', () => {
    expect(changeSet('a: 1\nb: 1\nc: 1', 'a: 22\nb: 1\nc: 2').mapPos('a: 1\nb: 1'.length)).toBe('a: 22\nb: 1'.length);
  });
});
