import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { readYaml } from '../../src/input/yaml.js';
import { projectRoot } from '../support/outside.js';
import { refusal } from '../support/refusal.js';

const withoutComments = (...path) => readFileSync(join(projectRoot, ...path), 'utf8').replace(/#.*/g, '');
const design = withoutComments('examples', 'dual-band-wilkinson.yaml');
const faultOf = (text) => refusal(() => readYaml(text, 'f'));

it("names a line of another format as a fault's cause", () => {
  expect(faultOf('```yaml\na: 1\n```\n')).toMatch(/^f:1: .*Markdown/);
  expect(faultOf('{\n  "a": 1,\n  // solved\n  "b": [2]\n}\n// end')).toMatch(/^f:3: a comment starts with #/);
});

describe('an unclosed bracket or quotation mark', () => {
  it.each([
    ['a design', design],
    ['a PDK', withoutComments('pdk', 'ipd3', 'pdk.yaml')],
    ['indented JSON', JSON.stringify(parse(design), null, 2)],
    ['JSON with a record on each line', '{\n\t"a": {"b": [1, 2]},\n\t"c": {"d": 2},\n\t"e": [{"f": 3}]\n}\n'],
  ])('is found where it opens, whichever closer %s loses', (_, text) => {
    const openLines = [];
    for (const { 0: mark, index } of text.matchAll(/[{}[\]]/g)) {
      if ('{['.includes(mark)) openLines.push(text.slice(0, index).split('\n').length);
      else {
        const fault = faultOf(text.slice(0, index) + text.slice(index + 1));
        expect(fault).toMatch(new RegExp(`^f:${openLines.pop()}: a "[{[]" is opened here and not closed`));
      }
    }
    expect(text).toMatch(/[}\]]/);
  });

  it.each([
    ['a: 1\nb: "x\nc: 2\n', 2],
    ["a: 1\nb: 'x\nc: 'y'\n", 2],
    ['a: { b: "x }\nc: 2\n', 1],
    ['{\n  "a": "x,\n  "b": "y"\n}', 2],
    ['{\n  "a": 1,\n  "b: 2,\n  "c": 3\n}', 3],
  ])('is found in %j', (text, line) => {
    expect(faultOf(text)).toMatch(new RegExp(`^f:${line}: a quotation mark .* is opened here and not closed`));
  });

  it('is not blamed for another fault', () => {
    expect(faultOf('a: b: c\nd: [1\n')).toMatch(/^f:1: this is not valid/);
    expect(faultOf('{\n"a": 1\n"b": [2]\n}')).toMatch(/this is not valid/);
    expect(faultOf('a: [\n1, 2]\n')).toMatch(/^f:1: .*indent/);
  });
});
