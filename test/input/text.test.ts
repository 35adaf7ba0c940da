import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../src/input/limits.js';
import { decodeText } from '../../src/input/text.js';
import { plainData } from '../../src/input/tree.js';
import { readYaml } from '../../src/input/yaml.js';
import { refusal } from '../support/refusal.js';

const TEXT = 'w: 20 µm\nR: 110 Ω\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');
const latin = (text) => Buffer.from(text, 'latin1');

describe('decoding', () => {
  it.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 with a mark and CRLF', Buffer.from(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`)],
    ['CR line ends', Buffer.from(TEXT.replaceAll('\n', '\r'))],
    ['UTF-16 LE', utf16(`\ufeff${TEXT}`)],
    ['UTF-16 BE', utf16(`\ufeff${TEXT}`).swap16()],
    ['UTF-16 with no mark', utf16(TEXT)],
    ['UTF-32', new Uint8Array(Uint32Array.from(`\ufeff${TEXT}`, (letter) => letter.charCodeAt(0)).buffer)],
    ['Windows-1253', latin('w: 20 \xb5m\nR: 110 \xd9\n')],
    ['Shift JIS', latin('w: 20 \x83\xcam\nR: 110 \x83\xb6\n')],
    ['GBK', latin('w: 20 \xa6\xccm\nR: 110 \xa6\xb8\n')],
    ['Mac Roman', latin('w: 20 \xb5m\nR: 110 \xbd\n')],
  ])('reads %s', (_, bytes) => {
    expect(decodeText(bytes, 'f').normalize('NFKC')).toBe(TEXT.normalize('NFKC'));
  });

  it('keeps Western letters, and marks those of a code page that it cannot tell', () => {
    expect(decodeText(latin('Gr\xf6\xdfe 2 \xb5m'), 'f')).toBe('Größe 2 µm');
    expect(decodeText(latin('# \xc2\xe0\xf0\xee\n2 \xb5m'), 'f')).toBe('# \ufffd\ufffd\ufffd\ufffd\n2 µm');
  });

  it('names what a binary file is', () => {
    expect(refusal(() => decodeText(latin('PK\x03\x04'), 'v.xlsx'))).toMatch(/^v\.xlsx: .*spreadsheet workbook/);
    expect(refusal(() => decodeText(latin('\x00\x06\x00\x02'), 'f'))).toMatch(/GDSII/);
    expect(refusal(() => decodeText(latin('some\x01\x02\x03bytes'), 'f'))).toMatch(/not a text file/);
  });
});

describe('YAML', () => {
  const read = (text) => plainData(readYaml(text, 'f.yaml'));

  it('keeps scalars as typed', () => {
    expect(read('a: [1.10, no, 007, 1e3, "null"]\nb:')).toEqual({ a: ['1.10', 'no', '007', '1e3', 'null'], b: null });
  });

  it('reads JSON with tabs, anchors and merges', () => {
    expect(read('{\n\t"a":{\n\t\t"b":2e-9\n\t}\n}')).toEqual({ a: { b: '2e-9' } });
    expect(read('a: &x { p: 1, q: 2 }\nb: { <<: *x, q: 3 }').b).toEqual({ p: '1', q: '3' });
  });

  const bomb = Array.from({ length: 12 }, (_, level) => `a${level + 1}: &a${level + 1} [${`*a${level},`.repeat(9)}]`);
  it.each([
    ['a duplicate key', 'a: 1\nb: 2\na: 3', /^f\.yaml:3: duplicate name "a".*line 1/],
    ['tabs', 'a:\n\tb: 1', /^f\.yaml:2: .*tabs/],
    ['two documents', 'a: 1\n---\nb: 1', /^f\.yaml:2: .*second YAML document/],
    ['an alias bomb', `a0: &a0 x\n${bomb.join('\n')}`, /limit of 50000 entries/],
    ['many aliases', `a: &a x\nb: [${'*a,'.repeat(1001)}]`, /limit of 1000 aliases/],
    ['an alias inside its anchor', 'a: &a [*a]', /no complete anchor/],
    ['deep brackets', '['.repeat(100_000), /limit of 32 levels/],
    ['deep lists', '- '.repeat(100_000), /limit of 32 levels/],
    ['deep indentation', Array.from({ length: 1200 }, (_, depth) => `${' '.repeat(depth)}a:`).join('\n'), /32 levels/],
    ['a huge file', 'a'.repeat(LIMITS.textBytes + 1), /limit of 1 MB/],
  ])('refuses %s', (_, text, message) => {
    expect(refusal(() => read(text))).toMatch(message);
  });
});
