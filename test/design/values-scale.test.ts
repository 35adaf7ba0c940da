import { describe, expect, it } from 'vitest';
import { refusal } from '../support/refusal.js';
import { partValues } from './values-support.js';

const read = (text) => partValues({ text, file: /^\s*[{[]|^\w+:\s/m.test(text) ? 'v.yaml' : 'v.csv' });

describe('a scale that stands apart from its number', () => {
  it.each([
    'name,value,prefix,unit\nRb,2.2,k,ohm',
    'name,value,unit,prefix\nRm,50,ohm,\nRb,2.2,Ω,kilo',
    'name,value,multiplier\nRb,2.2,k',
    'Rm,50,,ohm\nRb,2.2,k,ohm',
    'Rb = 2.2 k ohm',
    'name,value [k]\nRb,2.2',
    'name,value [k],unit\nRb,2.2,ohm',
    'name,value (ohm),prefix\nRb,2.2,k',
    'name,value (ohm),unit\nRb,2.2,kOhm',
    'name,value\n,kΩ\nRb,2.2',
    'Rb (k),2.2,ohm',
    '{"Rb (k)": {"value": 2.2, "unit": "ohm"}}',
  ])('is read in %j', (text) => {
    expect(read(text).Rb).toBe(2200);
  });

  it.each([
    ...[
      'x1000 ohm',
      '×1000',
      'x 1,000',
      '*1e3',
      '10^3 Ω',
      '×10³',
      '1000 ohm',
      '1e3',
      'in thousands',
      "'000",
      '1 kOhm',
      'E3',
      'dBohm',
      '% of nominal',
    ].map((scale) => `name;value (${scale})\nRb;2.2`),
    ...['value_x1000', 'value/1000', 'value_k', 'value k', 'R_kiloohms_x', 'valueKOhm', 'value 1e3'].map(
      (heading) => `name,${heading}\nRb,2.2`,
    ),
    ...[
      'all resistances in kOhm',
      'resistors in K ohms',
      'Kilohms',
      'KOHM',
      'R in k',
      'R [k]',
      'unit:k',
      'units of 1k',
      'unit = 1 kOhm',
      'in units of 1000 ohm',
      'multiply by 1000',
      'multiply all values by 1e3 to get ohms',
      'scale = 1000',
      'scale factor: 1e3',
      'exponent 3',
      'values in thousands',
      'Werte in Tausend Ohm',
      'normalised to 50 ohm',
      'Table 2 kOhm',
      'R in k$\\Omega$',
      'R in kW',
      'в кОм',
      '单位:千欧',
      'megohms',
      'milliohm',
      'GOhm',
      'in units of Z0',
      'conductances in mS',
      'log10 of each',
    ].flatMap((words) => [
      `# ${words}\nRb,2.2`,
      `${words}\nname,value\nRb,2.2`,
      `Rb,2.2\n\n% ${words}`,
      `# ${words}\nRb: 2.2`,
    ]),
    ...['multiplier', 'scale', 'factor', 'times', 'x', 'k'].map((key) => `name,value,${key},unit\nRb,2.2,1000,ohm`),
    ...['exponent', 'exp', 'power', '10^n'].map((key) => `name,value,${key}\nRb,2.2,3`),
    'name,value,multiplier\nRb,2.2ohm,1000',
    'name,value,unit,note\nRb,2.2,ohm,k',
    'name,value,unit,note\nRb,2.2,ohm,in kOhm',
    'name,value,note\nRb,2.2,2.2k',
    'name,value,note\nRm,50k,all in kOhm\nRb,2.2,',
    'name,value (kOhm),unit\nRb,2.2,ohm',
    'name,value,unit\nRm,1,kOhm\nRb,2.2,',
    'name,value\n,k\nRb,2.2',
    'name,value,kOhm\nRb,2.2',
    'Scale,1000\nname,value\nRb,2.2',
    'Rb,unit\n2.2,kOhm',
    'Rm,Rb\nohm,ohm\n,k\n50,2.2',
    '# R in kOhm, Z0 in ohm\nRb,2.2',
    'Rm,Rb\nx1,x1000\n50,2.2',
    'Rb = 2.2 % kOhm',
    'Rb = 2.2; # k',
    'Rb = 2.2 (x1000)',
    'Rb: 2.2 # kOhm',
    'Rb: 2.2 # 2.2k',
    'Rb: !kohm 2.2',
    '{"unit":"kOhm","values":{"Rb":2.2}}',
    '{"unit":"kiloom","values":{"Rb":2.2}}',
    '{"unit":1000,"values":{"Rb":2.2}}',
    '{"meta":{"units":{"R":"k"}},"data":{"values":{"Rb":2.2}}}',
    '{"scaleFactor":{"Rb":1e3},"values":{"Rb":2.2}}',
    '{"in_kohm":true,"values":{"Rb":2.2}}',
    '{"Rb":{"value":2.2,"unit":"ohm","prefix":"k"}}',
    '[{"name":"Rb","value":2.2,"exp":3}]',
    '{"name":["Rb"],"value":[2.2],"multiplier":[1000]}',
    '{"columns":["name","kOhm"],"data":[["Rb",2.2]]}',
    'name,value,unit,multiplier\nCx,1.4,fF,1000',
    'name,value (x1000),unit\nLx,2.1,pH',
    'name,value,unit,note\nCx,1.4,fF,pF really',
    '{"scale":1e-3,"values":{"Lx":[2100,"nH"]}}',
    '# in µH\nLx,0.00005',
  ])('is refused in %j', (text) => {
    expect(refusal(() => read(text))).toMatch(/^v\.\w+:\d: .*(mentions|both|row above|has no unit|unknown unit)/);
  });

  it.each([
    'name;value\nRb;2.200',
    'name;value;unit\nCx;1.400;fF',
    'Bauteil\tWert\nRb\t2.200 Ω',
    'name\tvalue\ttol\nRb\t2.200\t0,5',
    'Lx\t2,1nH\nCx\t1.4pF\nRb\t2.200',
    'name,value,note\nRb,2,200',
    'Rb: { value: 2,200 }',
  ])('is refused where a mark may group thousands, in %j', (text) => {
    expect(refusal(() => read(text))).toMatch(/could mean|one number|comma ends/);
  });

  it("is refused where the file's name has a unit with a prefix", () => {
    const readAs = (file, text = 'Rb,2.2') => partValues({ text, file }).Rb;
    expect(refusal(() => readAs('values_kohm.csv'))).toMatch(/but the file's name mentions kohm/);
    expect(readAs('values_kohm.csv', 'Rb,2.2k')).toBe(2200);
    for (const file of ['kohm/v.csv', 'run_x10.csv', 'rev_k.csv', 'ko.csv', 'from_kr.csv', 'was_4.7kohm.csv'])
      expect(readAs(file), file).toBe(2.2);
  });

  it('names the words and their line', () => {
    expect(refusal(() => read('Rb,2.2\n# in kOhm'))).toBe(
      'v.csv:1: Rb: "2.2" has no unit, but line 2 mentions kOhm: write the whole unit with the number',
    );
  });

  it.each([
    '# all resistances in kOhm\nRb,2.2k',
    '# in kOhm unless stated\nRb,2200,ohm',
    '# L in nH, C in pF\nRb,2200\nLx,2.1e-9',
    '# was 4.7 kOhm\nRb,2200',
    '#Rm,4.7,kOhm\nRb,2200',
    '# die 1000 x 1000 um, best of 1000 runs, tol=1e-6, 2024/10/01\nRb,2200',
    '# scaled from the 2.4 GHz design by K. Smith, k = 0.7, Q factor 30\nRb,2200',
    '# S-parameters normalised to 50 ohm\nRb,2200',
    '# no thousands separators; multiband divider 2\nRb,2200',
    'Wilkinson divider, 2 bands\nname,value\nRb,2200',
    'name,value,multiplier,exponent\nRb,2200,1,0',
    'name,old,value,max\nRb,1000,2200,1e6',
    'name,value,k,T (K),Q factor,power\nRb,2200,0.7,300,30,0.25',
    'name,value,tolerance\nLx,2nH,\nRb,2200,5%',
    'name,value,note\nRm,4.7k,kOhm range\nRb,2200,bias',
    'name,value,note\nRb,2200,2.2 kOhm',
    'name,value,unit\nRm,4.7,kOhm\nRb,2200,',
    'name,value,unit,multiplier\nRm,5,ohm,\nRb,2.2,kOhm,1',
    'name;value;unit\nRb;2.200;kOhm\nLx;2.100;nH\nCx;1.400;pF',
    'name;value\nRb;2200.000',
    '{"units":"SI","iterations":1000,"k":0.7,"sweep":{"scale":"log","unit":"GHz"},"values":{"Rb":2200}}',
    '{"unit":"ohm","scale":1,"tolerance":1e-9,"normalized":false,"values":{"Rb":2200}}',
    'Rm: 4.7k # kOhm\nRb: 2200 # ohm',
  ])('is not imagined in %j', (text) => {
    expect(read(text).Rb).toBe(2200);
  });

  it('reads three decimals where nothing suggests that a point groups thousands', () => {
    const texts = ['Rb,2.200', 'Rb\t2.200', 'Rb = 2.200;', 'Lx;2.1nH\nRb;2.200'];
    expect(texts.map((text) => read(text).Rb)).toEqual([2.2, 2.2, 2.2, 2.2]);
  });
});
