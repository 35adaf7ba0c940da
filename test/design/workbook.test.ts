import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as XLSX from '@e965/xlsx';
import { afterAll, describe, expect, it } from 'vitest';
import { readWorkbook } from '../../src/design/values/workbook.js';
import { loadDesign } from '../../src/index.js';
import { refusal, worksOrRefuses } from '../support/refusal.js';
import { DESIGN, partValues } from './values-support.js';

function bytesOf(sheets, { bookType = 'xlsx', hidden = '' } = {}) {
  const book = XLSX.utils.book_new();
  for (const [name, sheet] of Object.entries(sheets)) {
    const { rows, ...extras } = Array.isArray(sheet) ? { rows: sheet } : sheet;
    XLSX.utils.book_append_sheet(book, { ...XLSX.utils.aoa_to_sheet(rows), ...extras }, name);
  }
  book.Workbook = { Sheets: book.SheetNames.map((name) => ({ Hidden: name === hidden ? 1 : 0 })) };
  return XLSX.write(book, { type: 'buffer', bookType, compression: true });
}

const readBytes = (bytes) => partValues(readWorkbook(bytes, 'v.xlsx', XLSX));
const read = (sheets, options) => readBytes(bytesOf(sheets, options));
const rb = (cell) => ({ S: [['Rb', typeof cell === 'object' ? { t: 'n', ...cell } : cell]] });
const merged = (range) => ({ '!merges': [XLSX.utils.decode_range(range)] });
const table = (...lines) => lines.map((line) => line.split(',').map((cell) => Number(cell) || cell));

describe('a workbook', () => {
  it.each([
    ['a number', rb(2200)],
    ['text', rb('2,2 kΩ')],
    ['a saved formula', rb({ f: '1100*2', v: 2200.0000000000005 })],
    ['a rounding format', rb({ v: 2200, z: '0E+00' })],
    ['grouped thousands', rb({ v: 2200, z: '#,##0' })],
    ['a unit in the format', rb({ v: 2.2, z: '0 "kΩ"' })],
    ['an escaped unit', rb({ v: 2.2, z: '0.0\\ \\k\\Ω;[Red]\\-0.0' })],
    ['a format that divides', rb({ v: 2200, z: '0.0,"k"' })],
    ['a format by size', rb({ v: 2200, z: '[>=1000000]0.0,,"MΩ";[>=1000]0.0,"kΩ";0"Ω"' })],
    ['a merged unit', { S: { rows: table('name,value,unit', 'Rm,1,kΩ', 'Rb,2.2'), ...merged('C2:C3') } }],
    ['a unit merged across', { S: { rows: table('Rm,Rb', 'kΩ', '1,2.2'), ...merged('A2:B2') } }],
    ['a merged title', { S: { rows: table('Pad', 'name,value (kΩ)', 'Rb,2.2'), ...merged('A1:B1') } }],
    ['a cover sheet', { Cover: [['Pad', new Date(0)]], Empty: [], Coils: table('Lx,2,nH'), ...rb(2200) }],
  ])('is read with %s', (_, sheets) => {
    expect(read(sheets).Rb).toBe(2200);
  });

  it('keeps three decimals, joins sheets, and passes over a hidden sheet', () => {
    const values = read({ Old: table('Rb,5'), L: table('Lx,2,nH'), ...rb(2.125) }, { hidden: 'Old' });
    expect(values).toMatchObject({ Rb: 2.125, L1: 2e-9 });
  });

  it.each([
    [rb({ v: 2.2, c: [{ a: 'A', t: 'in kOhm' }] }), /cell B1: .*mentions kOhm/],
    [rb({ v: 2.2, z: '0.0" x1000"' }), /cell B1: .*mentions x1000/],
    [rb({ v: 2200, z: '0.0,' }), /cell B1: .*mentions thousands/],
    [{ ...rb(2.2), Notes: [[], ['', 'R in kΩ']] }, /cell B1: .*sheet "Notes", cell B2 mentions kΩ/],
    [{ 'R in kOhm': table('Rb,2.2') }, /mentions kOhm/],
    [rb('2.200'), /cell B1: .*could mean 2200 or 2\.2/],
    [rb({ v: 45324, z: 'd-mmm' }), /cell B1: .*the date 2-Feb/],
    [rb({ v: 2.2, z: '0%' }), /cell B1: .*220%/],
    [rb({ t: 'e', v: 0x17 }), /cell B1: .*#REF!/],
    [rb({ f: '1100*2' }), /cell B1: .*no saved result/],
    [{ S: { rows: table('Rm,1', 'Rb,5'), '!rows': [{}, { hidden: true }] } }, /cell B2: Rb is in a hidden row/],
    [{ A: table('Rb,5'), ...rb(6) }, /sheet "S", cell B1: Rb is given twice.*sheet "A", cell B1/],
    [{ S: table('Rbb,5') }, /cell B1: .*did you mean "Rb"/],
  ])('is refused with its sheet and cell %#', (sheets, message) => {
    const fault = refusal(() => read(sheets));
    expect(fault).toMatch(/^v\.xlsx, sheet "/);
    expect(fault).toMatch(message);
  });

  it('is refused when it is cut short, and never misread when a byte is changed', () => {
    const bytes = bytesOf(rb(2200));
    expect(refusal(() => readBytes(bytes.subarray(0, 2000)))).toMatch(/damaged or cut short/);
    for (let at = 4; at < bytes.length; at += 53) {
      worksOrRefuses(() => expect(readBytes(bytes.with(at, bytes[at] ^ 4)).Rb).toBe(2200));
    }
  });

  it('is refused when it unpacks past the limit', () => {
    const archive = XLSX.CFB.read(bytesOf(rb(1)), { type: 'buffer' });
    XLSX.CFB.utils.cfb_add(archive, 'xl/filler.xml', Buffer.alloc(11e6));
    const bytes = XLSX.CFB.write(archive, { type: 'buffer', fileType: 'zip', compression: true });
    expect(refusal(() => readBytes(bytes))).toMatch(/unpacks to more than the limit of 10 MB/);
  });
});

describe('loadDesign', () => {
  const folder = mkdtempSync(join(tmpdir(), 'ipd-workbook-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const load = (name, bytes) => {
    writeFileSync(join(folder, 'd.yaml'), DESIGN);
    writeFileSync(join(folder, name), bytes);
    return loadDesign(join(folder, 'd.yaml'), { values: join(folder, name) }).design.components;
  };

  it('reads a workbook that XlsxWriter wrote', () => {
    const parts = load('v.xlsx', readFileSync(new URL('solved.xlsx', import.meta.url)));
    expect(parts.map(({ value }) => value.nominal)).toEqual([2.125e-9, 1.4e-12, 4700, 2200]);
  });

  it('tells a workbook from text by its bytes', () => {
    expect(
      [load('v.csv', bytesOf(rb(2200))), load('v.xls', 'Rb\t2200')].map((parts) => parts[3].value.nominal),
    ).toEqual([2200, 2200]);
  });

  it.each([
    ['xls', /Excel 97 workbook.*save the sheet as \.xlsx/],
    ['ods', /OpenDocument.*save the sheet as \.xlsx/],
    ['xlsb', /binary Excel.*save the sheet as \.xlsx/],
  ])('says what to do with .%s', (bookType, message) => {
    expect(refusal(() => load(`v.${bookType}`, bytesOf(rb(1), { bookType })))).toMatch(message);
  });
});
