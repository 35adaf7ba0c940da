import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseDesign } from '../../src/design/parse-design.js';
import { mutations } from '../support/mutations.js';
import { projectRoot } from '../support/outside.js';
import { refusal, worksOrRefuses } from '../support/refusal.js';
import { partValues } from './values-support.js';

function valuesFrom(text, file = 'v.csv') {
  const { L1, C1, Rm } = partValues({ text, file });
  return [L1, C1, Rm];
}

describe('a file of values', () => {
  it.each([
    ['no header', 'Lx,2.1nH\nCx,1400 fF\nRm,4k7'],
    ['a header, quotes and CRLF', '\ufeff"name","value"\r\n"Lx","2.1n"\r\n"Cx","1.4e-12"\r\n"Rm","4700"\r\n'],
    [
      'a title and empty rows',
      'Solved values, 2.4 GHz\nRevision,3\n\n,,\nName,Value\n\nLx,2n1\n,,\nCx,1p4\nRm,4700\n\nChecked by me',
    ],
    ['a title and no header', 'Values for Lx and Cx, 2024-01-05\nLx,2n1\nCx,1p4\nRm,4700'],
    ['a unit column', 'name,value,unit\nLx,0.0021,µH\nCx,1400,fF\nRm,4.7,kΩ'],
    ['a unit column and no header', 'Lx,2.1,nH,series\nCx,1.4,pF,shunt\nRm,4.7,kOhm,load'],
    ['units before values', 'Lx,nH,2.1\nCx,pF,1.4\nRm,kOhm,4.7'],
    ['a unit given twice', 'name,value,unit\nLx,2.1n,H\nCx,1.4pF,pF\nRm,4.7k,Ohm'],
    ['prefixes in the unit column', 'Lx,2.1,n\nCx,1.4,p\nRm,4.7,k'],
    ['units in the header', 'part,L (nH),C [pF],R / kΩ\nLx,2.1,,\nCx,,1.4,\nRm,,,4.7'],
    ['units with the names', 'Lx (nH),2.1\nCx [pF],1.4\nRm_kOhm,4.7'],
    ['sections', 'Coils\nname,value (nH)\nLx,2.1\n\nname,value in pF\nCx,1.4\nname,value_kohm\nRm,4.7'],
    ['a row of units', 'name,L,C,R\n,nH,pF,kOhm\nLx,2.1\nCx,,1.4\nRm,,,4.7'],
    ['other columns', 'No.,Type,Value,Q,Part,Unit\n1,L,2.1,30,Lx,nH\n2,C,1.4,200,Cx,pF\n3,R,4700,,Rm,'],
    ['an index', ',ref,size\n0,Lx,2.1nH\n1,Cx,1.4pF\n2,Rm,4700'],
    ['an empty margin', ',,\n,Lx,2.1nH\n,Cx,1.4pF\n,Rm,4700'],
    ['names across', 'Solved\nLx,Cx,Rm\n2.1nH,1.4pF,4700'],
    ['names across with units', ',Lx (nH),Cx (pF),Rm (kOhm)\n0,2.1,1.4,4.7'],
    ['names across over units', 'name,Lx,Cx,Rm\nunit,nH,pF,kΩ\nvalue,2.1,1.4,4.7'],
    ['a commented header', '# Lx Cx Rm\n2.100e-09 1.400e-12 4.700e+03'],
    ['semicolons and decimal commas', 'sep=;\nBauteil;Wert;Einheit\nLx;2,1;nH\nCx;1,400;pF\nRm;4,7;kOhm'],
    ['semicolons and only unclear commas', 'Lx;2,100nH\nCx;1,400pF\nRm;4700'],
    ['quoted decimal commas', 'Lx,"2,1 nH"\nCx,"1,4 pF"\nRm,4700'],
    ['quoted thousands', 'Lx,2.1nH\nCx,"1,400 fF"\nRm,"4,700"'],
    ['tabs', 'name\tvalue\nLx\t2,1 nH\nCx\t1,4 pF\nRm\t4700'],
    ['comments and padding', '# solved\nLx , 2.1 nH\n#Cx, 9pF\n Cx, "1.4 pF"\nRm,4700, # load'],
    ['a Markdown table', '| name | value |\n|---|---|\n| **Lx** | 2.1 nH |\n| `Cx` | 1.4 pF |\n| Rm | 4.7 kΩ |'],
    ['assignments', 'Lx = 2.1 nH\nCx=1.4e-12;\nRm = 4.7 kOhm  % load'],
    ['a MATLAB script', 'Lx = 2.1e-9; % H\nCx = 1.4e-12;%F\nRm = 4700;'],
    ['a series from pandas', ',0\nLx,2.1e-09\nCx,1.4e-12\nRm,4700.0'],
    ['the names of parts', 'L1,2.1nH\nC1,1.4pF\nRm,4700'],
  ])('reads a table with %s', (_, text) => {
    expect(valuesFrom(text)).toEqual([2.1e-9, 1.4e-12, 4700]);
  });

  it.each([
    ['v.json', '{"Lx": 2.1e-9, "Cx": "1.4 pF", "Rm": 4700}'],
    ['v.json', '{"name": ["Lx", "Cx", "Rm"], "value": [2.1, 1.4, 4.7], "unit": ["nH", "pF", "kOhm"]}'],
    ['v.json', '{"name": {"0": "Lx", "1": "Cx", "2": "Rm"}, "value": {"2": 4700, "0": 2.1e-9, "1": 1.4e-12}}'],
    ['v.json', '{"value": {"Lx": 2.1e-9, "Cx": 1.4e-12, "Rm": 4700}}'],
    ['v.yaml', 'part: [divider]\nvalues: { Lx: 2.1nH, Cx: 1.4pF, Rm: 4k7 }'],
    ['v.json', '{"run": 7, "values": {"Lx": {"value": 2.1, "unit": "nH"}, "Cx": [1.4, "pF"], "Rm (kOhm)": 4.7}}'],
    ['v.json', '[{"Name": "Lx", "Value": 2.1, "Unit": "nH"}, {"name": "Cx", "value (pF)": 1.4}, ["Rm", "4k7"]]'],
    ['v.txt', '[{"Lx": 2.1e-9, "Cx": 1.4e-12, "Rm": 4700}]'],
    ['v.YML', 'Lx: 2,1 nH\nCx: 1400f\nRm: 4.7e+03'],
    ['v.yaml', 'values:\n  - Lx: 2n1\n  - Cx: 1p4\n  - Rm: 4k7'],
  ])('reads %s: %s', (file, text) => {
    expect(valuesFrom(text, file)).toEqual([2.1e-9, 1.4e-12, 4700]);
  });

  it('keeps what the file does not name, and takes one value alone', () => {
    expect(['Lx,2.1nH', 'Lx\n2.1nH', 'Lx 2.1nH'].map((text) => valuesFrom(text))).toEqual(
      Array(3).fill([2.1e-9, 1e-12, 50]),
    );
  });

  it('changes all parts that share a name, and each value of a common inductor', () => {
    const divider = readFileSync(join(projectRoot, 'examples', 'dual-band-wilkinson.yaml'), 'utf8');
    const valuesFile = { text: 'Lx: 2nH\nLcom: { even: 2.2, odd: 0.6, unit: nH }', file: 'v.yaml' };
    const { components } = parseDesign(divider, 'd.yaml', { valuesFile });
    expect(components.filter(({ value }) => value?.nominal === 2e-9)).toHaveLength(4);
    expect(components[10]).toMatchObject({ even: { nominal: 2.2e-9 }, odd: { nominal: 0.6e-9 } });
  });

  it.each([
    ['name,value\nLx,2nH\nCxx,1pF', /^v\.csv:3: .*no value named "Cxx"; did you mean "Cx"/],
    ['Lxx,2nH\nCx,1pF', /^v\.csv:1: .*did you mean "Lx"/],
    ['Lxx,2nX\nCx,1pF', /^v\.csv:1: .*did you mean "Lx"/],
    ['Lxx,2nH', /did you mean "Lx"/],
    ['lx,cx\n2nH,1pF', /did you mean "Lx"/],
    ['Lx,Cxx\n2nH,1pF', /did you mean "Cx"/],
    ['Lx,2.1', /^v\.csv:1: .*no unit/],
    ['name,value (nH)\nLx,2\nCx,1', /^v\.csv:3: .*"1 nH" is an inductance/],
    ['Lx,#REF!\nCx,1pF', /^v\.csv:1: .*not an inductance/],
    ['Lx,Cx\n#N/A,1pF', /^v\.csv:2: .*not an inductance/],
    ['Lx,\nCx,1pF', /^v\.csv:1: Lx has no value/],
    ['Cx,1pF\n,2nH', /^v\.csv:2: .*no name/],
    ['Lx,2nH\nLx,3nH', /^v\.csv:2: Lx is given twice/],
    ['Lx,2nH,pH', /unit of its own/],
    ['Lx,2,nH\nRm,4.7,kOmh', /^v\.csv:2: .*unknown unit/],
    ['Rm,4.7,k?', /line 1 mentions k\?/],
    ['name,value (kOmh)\nRm,4.7', /line 1 mentions kOmh/],
    ['Resistors in kOhm\nRm,4.7', /line 1 mentions kOhm/],
    ['Rm,100,5', /more than one number/],
    ['name,value\nRm,100,5', /decimal comma/],
    ['name,old,new\nLx,2nH,3nH', /head one column "value"/],
    ['Lx,Cx\n2nH,1pF\n3nH,2pF', /^v\.csv:3: .*second row/],
    ['Rm,"4,700"', /could mean 4700 or 4\.7/],
    ['Lx;2,1nH\nRm;4.700', /decimal commas/],
    ['Lx,2nH,"note\nCx,2pF\nRm,5', /^v\.csv:1: .*quotation mark/],
    ['name,value\n', /found no values/],
    ['x,1\n'.repeat(10_001), /limit of 10000 rows/],
  ])('refuses faulty table %#', (text, message) => {
    expect(refusal(() => valuesFrom(text))).toMatch(message);
  });

  it('never throws anything but its own error', () => {
    const samples = {
      'v.csv': 'Title\nname;value;unit\nLx;2,1;nH\nCx;"1,4";pF\nRm;4,7;kOhm',
      'v.tsv': 'Lx (nH)\tCx\n\tpF\n2.1\t1.4',
      'v.json': '[{"name": "Lx", "value": 2.1, "unit": "nH"}, ["Rm", 4], {"Cx": [1, "pF"]}]',
    };
    for (const [file, sample] of Object.entries(samples)) {
      for (const text of mutations(sample, 200)) worksOrRefuses(() => valuesFrom(text, file));
    }
  });
});
