import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { randomBelow, seededRandom } from '../../src/base/random.js';
import { flatten } from '../../src/gds/flatten.js';
import { readGds } from '../../src/gds/read.js';
import { RECORD } from '../../src/gds/records.js';
import { writeGds } from '../../src/gds/write.js';
import { measureArea } from '../../src/verify/area.js';
import { checkGds } from '../../src/verify/check.js';
import { sampleDesign, sampleDie } from '../support/drawing.js';
import { ipd3 } from '../support/fixtures.js';
import { caseCount } from '../support/fuzz.js';
import { recordsOf, variedLibrary } from '../support/gds.js';

/** One record, written without our writer. Numbers are 16 or 32 bits wide, as the record's type says. */
function record(name, ...data) {
  const wide = (RECORD[name] & 0xff) === 3;
  const parts = data.map((value) => {
    if (typeof value === 'string') return Buffer.from(value.length % 2 ? `${value}\0` : value, 'latin1');
    const part = Buffer.alloc(4);
    part.writeInt32BE(value);
    return wide ? part : part.subarray(2);
  });
  const bytes = Buffer.concat([Buffer.alloc(4), ...parts]);
  bytes.writeUInt16BE(bytes.length, 0);
  bytes.writeUInt16BE(RECORD[name], 2);
  return bytes;
}

const UNITS = Buffer.from('001403053e4189374bc6a7ef3944b82fa09b5a51', 'hex');
const DATES = Array(12).fill(0);
const stream = (...cells) =>
  Buffer.concat([
    record('HEADER', 3),
    record('BGNLIB', ...DATES),
    record('LIBNAME', 'lib'),
    UNITS,
    ...cells.flat(),
    record('ENDLIB'),
  ]);
const cell = (name, ...elements) => [
  record('BGNSTR', ...DATES),
  record('STRNAME', name),
  ...elements.flat(),
  record('ENDSTR'),
];
const element = (kind, ...records) => [record(kind), ...records, record('ENDEL')];
const SQUARE = record('XY', 0, 0, 1000, 0, 1000, 1000, 0, 1000, 0, 0);
const boundary = (...records) => element('BOUNDARY', record('LAYER', 1), record('DATATYPE', 0), ...records);
const place = (name) => element('SREF', record('SNAME', name), record('XY', 0, 0));
const array = (name, count, [x, y] = [0, 0]) =>
  element(
    'AREF',
    record('SNAME', name),
    record('COLROW', count, count),
    record('XY', x, y, x + 2000 * count, y, x, y + 3000 * count),
  );
const measured = (bytes) => measureArea(readGds(bytes, 'a.gds'));

describe('GDSII reader', () => {
  it('reads BOX, NODE, properties and optional records, and ignores padding', () => {
    const properties = [record('PROPATTR', 1), record('PROPVALUE', 'net')];
    const bytes = stream(
      [record('GENERATIONS', 3), record('FONTS', 'font'), record('FORMAT', 1), record('MASK', '1'), record('ENDMASKS')],
      cell(
        'caf\xe9',
        [record('STRCLASS', 0)],
        element('BOX', record('ELFLAGS', 0), record('PLEX', 1), record('LAYER', 2), record('BOXTYPE', 3), SQUARE),
        element('NODE', record('LAYER', 4), record('NODETYPE', 0), SQUARE),
        boundary(SQUARE, ...properties),
      ),
      cell('$$$CONTEXT_INFO$$$', place('caf\xe9')),
    );
    expect(measured(Buffer.concat([bytes, Buffer.alloc(2047)]))).toMatchObject({
      topCells: ['café'],
      databaseUnitNm: 1,
      layers: [
        { layer: 1, datatype: 0, areaUm2: 1 },
        { layer: 2, datatype: 3, areaUm2: 1 },
      ],
    });
  });

  it('reads a record of 65,532 bytes, and a polygon that goes on in further records', () => {
    const base = Array.from({ length: 8191 }, (_, x) => [x, 0]).flat();
    const bytes = stream(cell('top', boundary(record('XY', ...base), record('XY', 8190, 1000, 0, 1000, 0, 0))));
    expect(measured(bytes).layers[0].areaUm2).toBe(8.19);
  });

  it('extends a PATH of type 4, and places a 2 × 2 AREF away from the origin', () => {
    const extended = [record('PATHTYPE', 4), record('WIDTH', -200), record('BGNEXTN', 300), record('ENDEXTN', -100)];
    const path = element('PATH', record('LAYER', 1), record('DATATYPE', 0), ...extended, record('XY', 0, 0, 1000, 0));
    expect(measured(stream(cell('top', array('wire', 2, [50_000, 70_000])), cell('wire', path)))).toMatchObject({
      bboxUm: [49.7, 69.9, 52.9, 73.1],
      layers: [{ areaUm2: 0.96 }],
      cells: [
        { name: 'top', widthUm: 3.2, heightUm: 3.2, placements: 1 },
        { name: 'wire', widthUm: 1.2, heightUm: 0.2, placements: 4 },
      ],
    });
  });

  it('reads gzip, in one member or several', () => {
    const bytes = writeGds(variedLibrary(1));
    const members = Buffer.concat([gzipSync(bytes.subarray(0, 101)), gzipSync(bytes.subarray(101))]);
    for (const zipped of [gzipSync(bytes), members]) expect(writeGds(readGds(zipped, 'a.gds'))).toEqual(bytes);
  });

  it('flattens a hierarchy 20,000 cells deep', () => {
    const chain = Array.from({ length: 20_000 }, (_, depth) => cell(`c${depth}`, place(`c${depth + 1}`))).flat();
    expect(measured(stream(chain, cell('c20000', boundary(SQUARE)))).layers[0].areaUm2).toBe(1);
  });

  const sound = stream(cell('top', boundary(SQUARE)));
  const zipped = gzipSync(sound);
  const doubling = Array.from({ length: 60 }, (_, depth) =>
    cell(`c${depth}`, place(`c${depth + 1}`), place(`c${depth + 1}`)),
  );
  it.each([
    ['an empty file', () => Buffer.alloc(0), /a\.gds: The file is empty/],
    ['text', () => Buffer.from('name: divider\n'), /not GDSII.*byte 0/],
    ['OASIS', () => Buffer.from('%SEMI-OASIS\r\n\x01'), /OASIS.*Save it as GDSII/],
    ['a cut record', () => sound.subarray(0, 130), /truncated inside a record, at byte 114 in cell "top"/],
    ['no ENDLIB', () => sound.subarray(0, -4), /without ENDLIB, at byte 166/],
    [
      'a record of no length',
      () => Buffer.concat([sound.subarray(0, 98), Buffer.alloc(64)]),
      /impossible length 0, at byte 98/,
    ],
    [
      'an element with no end',
      () => stream(cell('top', boundary(SQUARE).slice(0, -1))),
      /Expected ENDEL but found ENDSTR/,
    ],
    ['a missing cell', () => stream(cell('top', place('gone'))), /"top" places "gone", which is missing/],
    ['a cell in itself', () => stream(cell('a', place('a'))), /"a" places "a".*cyclic/],
    [
      'a longer cycle',
      () => stream(cell('top', place('a')), cell('a', place('b')), cell('b', place('a'))),
      /"b" places "a".*cyclic/,
    ],
    ['two cells of one name', () => stream(cell('a'), cell('a')), /Two cells are named "a"/],
    [
      'a huge array',
      () => stream(cell('top', array('a', 32_767)), cell('a', boundary(SQUARE))),
      /"top" would expand .* limit of 100000000$/,
    ],
    ['a huge array of nothing', () => stream(cell('top', array('a', 32_767)), cell('a')), /"top" would expand/],
    [
      'a hierarchy that doubles 60 times',
      () => stream(...doubling, cell('c60', boundary(SQUARE))),
      /"c\d+" would expand/,
    ],
    ['cut gzip', () => zipped.subarray(0, -6), /gzip data is damaged or truncated/],
    [
      'gzip with a wrong checksum',
      () => zipped.map((byte, at) => (at === zipped.length - 6 ? ~byte : byte)),
      /gzip data is damaged/,
    ],
    [
      'gzip that unzips without end',
      () => Buffer.concat(Array(400).fill(gzipSync(Buffer.alloc(2 ** 20)))),
      /limit of 256 MiB/,
    ],
  ])('refuses %s', (_, bytes, message) => {
    expect(() => readGds(bytes(), 'a.gds')).toThrow(message);
  });

  it('refuses every truncation of a file, naming a byte', () => {
    const bytes = writeGds(variedLibrary(3));
    for (let length = 0; length < bytes.length; length++) {
      expect(() => readGds(bytes.subarray(0, length), 'a.gds')).toThrow(/byte \d+/);
    }
  });

  it('refuses placements that leave the range of coordinates', () => {
    const library = variedLibrary(4);
    library.cells[1].references[0].magnification = 1e30;
    expect(() => flatten(readGds(writeGds(library), 'a.gds'))).toThrow(/"leaf" is placed beyond the 32-bit limit/);
  });
});

function mutated(bytes, random) {
  const records = recordsOf(bytes.slice());
  const any = (list) => randomBelow(random, list.length);
  const someRecord = () => records[any(records)];
  const changeByte = (from) => {
    const chosen = someRecord();
    if (chosen.length > from)
      chosen[from + any(chosen.subarray(from))] = [0, 0x7f, 0x80, 0xff, randomBelow(random, 256)][
        randomBelow(random, 5)
      ];
  };
  const mutations = [
    () => changeByte(0),
    () => changeByte(4),
    () => changeByte(4),
    () => changeByte(4),
    () => records.splice(any(records), 1),
    () => records.splice(any(records), 0, someRecord()),
  ];
  for (let count = 1 + randomBelow(random, 3); count > 0; count--) mutations[any(mutations)]();
  return Buffer.concat(records);
}

describe('mutated files', () => {
  const pdk = ipd3();
  const design = sampleDesign();
  it.each([
    ['read', caseCount(2000), () => variedLibrary(5), () => {}],
    ['measured', caseCount(50), () => variedLibrary(6, { rectilinear: true }), (library) => measureArea(library)],
    ['checked', caseCount(100), () => sampleDie(pdk).library, (library) => checkGds(library, pdk, design)],
  ])('are %s, or refused with our own error', (_, trials, source, use) => {
    const bytes = writeGds(source());
    let accepted = 0;
    for (let seed = 0; seed < trials; seed++) {
      try {
        use(readGds(mutated(bytes, seededRandom(seed)), 'a.gds'));
        accepted++;
      } catch (error) {
        if (!(error instanceof InputError)) throw new Error(`Seed ${seed}: ${error.stack}`);
      }
    }
    expect(accepted / trials).toBeGreaterThan(0.2);
    expect(accepted / trials).toBeLessThan(0.8);
  });
});
