import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { simulate } from '../../src/circuit/nodal.js';
import { schematicSubcircuit } from '../../src/circuit/spice.js';
import { nominalValue } from '../../src/design/design.js';
import { readDesign } from '../../src/design/read-design.js';
import { parseSpice } from '../../src/design/spice/parse-spice.js';
import { parameterAt } from '../../src/rf/parameters.js';
import { designFrom, example } from '../support/fixtures.js';
import { mutations } from '../support/mutations.js';
import { hasProgram, scratchFile, scratchFolder } from '../support/outside.js';
import { refusal, worksOrRefuses } from '../support/refusal.js';

const read = (text) => parseSpice(text, 'f.cir');
const valuesOf = (design) => new Map(design.components.map((part) => [part.name, nominalValue(part)]));
const inSubcircuit = (body) => `* title\n.subckt f a b\n${body}\n.ends`;

it('notes a line of a circuit after .end, but not a remark there', () => {
  const notesOf = (tail) =>
    read(`${inSubcircuit('R1 a b 50')}\n.end\n${tail}`).notes.filter((it) => it.includes('.end'));
  expect(notesOf('\n.param x=2')).toEqual([
    expect.stringMatching(/^f.cir:7: this and all else after .end is left out/),
  ]);
  expect(notesOf('C2 a 0 1p')).toHaveLength(1);
  expect(notesOf('Checked against the bench on Monday')).toEqual([]);
});

const NESTED = `Nested sections
.param f0=2.4g z0=50 w={2*3.141592653589793*f0}
.subckt section p q params: c=1p len=1n
La p m {len/2}
Lb m q 'len / 2'
C1 M 0 {c} m=2
.ends section
.SUBCKT top in out
X1 in mid section c={1/(w*z0)}
x2 MID out SECTION len=3.3n
R1 mid 0 1.2k
R2 in out 0.002meg
Lp in tap 1.5n
Lq tap out 1.5n
K1 lp lq -0.4
Ct tap 0 700f
.ENDS
`;

describe('a SPICE subcircuit', () => {
  it.each([
    [
      'ngspice',
      `Low pass, don't edit
.param Cs = 1.352p  Ls = 2 * 2.0205n $ halves
.subckt lp in out
C1 in 0 {cs} ic=0
L2 in
* between
+ mid
+ LS ; series
C3 MID gnd c=2.328pF
R4 mid out 4.7k tc1=0
.ends lp
V1 a 0 dc 0 ac 1
X1 a b lp
.control
ac dec 10 1g 5g
.endc
.end
junk`,
    ],
    [
      'LTspice',
      `* C:\\Users\\me\\lp.asc\r
XX1 N001 N002 lp params: Ls=0.004041µ\r
V1 N001 0 AC 1 Rser=50\r
* block symbol definitions\r
.subckt lp in out params: Ls=1n\r
C1 in 0 1352f V=10 Irms=0 mfg="A B" type="NP0"\r
L2 in mid {Ls} Rser=0.1\r
C3 mid 0 {Cm}\r
R§4 mid out 4k7 tol=1 pwr=0.1\r
.param Cm 2p328\r
.ends lp\r
.lib C:\\lib\\cmp\\standard.dio\r
.backanno\r
.end\r`,
    ],
    [
      'Qucs-S',
      `* Qucs 24.1.0 lp.sch
.INCLUDE "/usr/share/qucs-s/xspice_cmlib/include/ngspice_mathfunc.inc"
.SUBCKT lp gnd in out Cs=1.352P
C1 in 0 {CS}
L2 in mid  4.041N
C3 mid 0  2.328P
R4 mid out  4.7K tc1=0.0 tc2=0.0
.ENDS`,
    ],
  ])('is read as %s writes it', (_, text) => {
    const { design } = read(text);
    expect(design.name).toBe('lp');
    expect(design.ports).toMatchObject([
      { name: 'in', net: 'in' },
      { name: 'out', net: 'out' },
    ]);
    expect(design.components.map(({ name, type, nets, value }) => [name, type, ...nets, value.nominal])).toEqual([
      ['C1', 'capacitor', 'in', 'gnd', 1.352e-12],
      ['L2', 'inductor', 'in', 'mid', 4.041e-9],
      ['C3', 'capacitor', 'mid', 'gnd', 2.328e-12],
      ['R4', 'resistor', 'mid', 'out', 4700],
    ]);
  });

  it('is read as KiCad writes it', () => {
    const text =
      '.title KiCad schematic\n.subckt lp in out\nL1 in Net-_C1-Pad1_ 4n\nC1 Net-_C1-Pad1_ GND 1p\nR1 Net-_C1-Pad1_ out 4k7\n.ends';
    expect(read(text).design.components.map(({ nets }) => nets.join(' '))).toEqual([
      'in Net-_C1-Pad1_',
      'Net-_C1-Pad1_ gnd',
      'Net-_C1-Pad1_ out',
    ]);
  });

  it.each(['gnd!', 'GROUND', '/GND', 'AGND', 'vss'])('says that %s is not ground', (net) => {
    const { notes } = readDesign(inSubcircuit(`L1 a b 2n\nC1 a ${net} 1p\nC2 b ${net} 1p`), 'f.cir');
    expect(notes).toContain(`f.cir: "${net}" is laid out as a signal net; if it is ground, call it gnd or 0`);
  });

  it('takes M for milli, MEG for mega and F for femto', () => {
    const { design } = read(inSubcircuit('R1 a b 50000M\nR2 a b 0.001Meg\nC1 a b 500F\nL1 a b 2e-6MH\nR3 a b 110Ohm'));
    expect([...valuesOf(design).values()]).toEqual([50, 1000, 5e-13, 2e-9, 110]);
  });

  it('says what it assumed or left out', () => {
    const { design, notes } = read(`${inSubcircuit('L1 a b 2.5n Rser=1\nC1 b 0 1p')}\nR9 x 0 50`);
    expect(design.frequenciesHz).toEqual([3.2e9]);
    expect(notes.join('\n')).toMatch(
      /outside it \(R9\)[\s\S]*f\.cir:3: rser=1 of L1 is left out[\s\S]*3\.2 GHz is taken/,
    );
    const chosen = read(`* ipd frequencies: [900MHz]\n${inSubcircuit('R1 a b 50')}`);
    expect([chosen.design.frequenciesHz, chosen.notes]).toEqual([[9e8], []]);
  });

  it.each([
    ['L1 a 0 1.315n\nL2 b 0 1.315n\nK1 L1 L2 0.6', 2.104e-9, 0.526e-9],
    ['K1 L1 L2 0.6\nL1 0 a 1.315n\nL2 0 b 1315p', 2.104e-9, 0.526e-9],
    ['L1 a 0 1.315n\nL2 0 b 1.315n\nK1 L1 L2 0.6', 0.526e-9, 2.104e-9],
  ])('makes a common inductor by the dots of %j', (body, even, odd) => {
    expect(read(inSubcircuit(body)).design.components).toMatchObject([
      { type: 'common-inductor', nets: ['a', 'b', 'gnd'], even: { nominal: even }, odd: { nominal: odd } },
    ]);
  });

  it.skipIf(!hasProgram('ngspice'))('means what it means to ngspice', () => {
    const deck = join(scratchFolder(), 'deck.cir');
    const bench = 'V1 s 0 dc 0 ac 2\nRs s i 50\nXt i o top\nRl o 0 50';
    writeFileSync(deck, `${NESTED}${bench}\n.control\nset numdgt=10\nac lin 1 2g 2g\nprint v(o)\n.endc\n.end\n`);
    const { stdout } = spawnSync('ngspice', ['-b', deck], { encoding: 'utf8' });
    const [re, im] = /v\(o\) = (\S+),(\S+)/.exec(stdout).slice(1).map(Number);
    const { design } = read(NESTED);
    const s21 = parameterAt(simulate(design, valuesOf(design), [2e9]), 1, 0, 2e9);
    expect(Math.hypot(s21.re - re, s21.im - im)).toBeLessThan(1e-7);
    expect(design.components.slice(0, 3).map(({ name, nets }) => `${name} ${nets}`)).toEqual([
      'X1.La in,X1.m',
      'X1.Lb X1.m,mid',
      'X1.C1 X1.m,gnd',
    ]);
  });

  it.skipIf(!hasProgram('ngspice'))('orders powers and signs as ngspice does', () => {
    const values = ['2**3**2', '2^3^2', '10+-2**2', '10+(-2**2)', '-2**2+10', '10-2**2', '3*-2**2', '80*2**-2'];
    const body = values.map((value, index) => `R${index} a b {${value}}`).join('\n');
    const shown = values.map((_, index) => `@r${index}[r]`).join(' ');
    const deck = scratchFile('deck.cir', `*\n${body}\nV1 a b 1\nRg b 0 1\n.control\nop\nprint ${shown}\n.endc\n.end\n`);
    const { stdout } = spawnSync('ngspice', ['-b', deck], { encoding: 'utf8' });
    const theirs = [...stdout.matchAll(/\[r\] = (\S+)/g)].map(([, ohms]) => Number(ohms));
    expect([...valuesOf(read(inSubcircuit(body)).design).values()]).toEqual(theirs);
  });

  it('takes a setting however it is typed, and leaves remarks alone', () => {
    const { design } = read(inSubcircuit('R1 a b 50\n** ipd Frequencies:[3GHz]\n* IPD die: rev 2\n* ipd Notes:none'));
    expect(design.frequenciesHz).toEqual([3e9]);
  });

  const sharedNet = designFrom(
    'frequencies: 1GHz\npads: { style: bond, pitch: 250um }\nlettering: true\nports: { "2": a, "1": a }\ncomponents: { R1: { type: resistor, value: 9, nets: [a, 0] } }',
  );
  it.each([example('dual-band-wilkinson').design, sharedNet])('reads back our own netlist of $name', (design) => {
    const { design: again, notes } = read(schematicSubcircuit(design, valuesOf(design)));
    const essentials = ({ name, frequenciesHz, ports, components, symmetry, goals, pads, lettering }) => ({
      ...{ name, frequenciesHz, symmetry, lettering },
      pads: { ...pads, source: undefined },
      ports: ports.map((port) => [port.name, port.net, port.side]),
      parts: components.map((part) => [part.name, part.type, part.nets, nominalValue(part)]),
      goals: goals.map((goal) => ({ ...goal, source: undefined })),
    });
    expect(essentials(again)).toEqual(essentials(design));
    expect(notes).toEqual([]);
  });

  it.each([
    ['R1 a b 50\nD1 a b dmod', /^f\.cir:4: D1 is a diode/],
    ['T1 a 0 b 0 z0=50 td=1n', /^f\.cir:3: T1 is a transmission line/],
    ['R1 a b 50\nV1 a b 5', /^f\.cir:4: V1 is a voltage source/],
    ['L1 a b 2.1', /^f\.cir:3: L1: "2\.1" is 2\.1 H.*2\.1n/],
    ['L1 a b 2pf', /is a capacitance, not an inductance/],
    ['C1 a b -1p', /negative/],
    ['C1 a b 1.4 pF', /"pF" after the value/],
    ['C1 a b 1,4p', /after the value/],
    ['C1 a b', /two nodes and a value/],
    ['R1 a b 50 w=2u', /"w=" is not understood/],
    ['R1 a b 50\nr1 a b 60', /^f\.cir:4: duplicate name r1/],
    ['R1 a b 50\nR2 a c 60', /^f\.cir:4: net "c" has only one connection/],
    ['.param rs=5\nR1 a b {rz}', /^f\.cir:4: R1: there is no parameter rz; did you mean "rs"/],
    ['.param x={y} y={x}\nR1 a b {x}', /^f\.cir:3: .*defined by itself/],
    ['R1 a b {1/0}', /not a finite number/],
    ['R1 a b {mc(50, 0.1)}', /function mc is not known/],
    [`R1 a b {${'('.repeat(9999)}1}`, /limit of 32 levels/],
    ['X1 a b g', /no \.subckt g/],
    ['X1 a b f', /contains itself/],
    ['X1 a g\n.subckt g p q\n.ends', /has 2 pins, but 1 nodes/],
    ['.param r=5\nR1 a b {r}\n.alter\n.param r=9', /^f\.cir:5: \.alter is not supported/],
    ['.lib x\n.param r=5\n.endl\n.lib y\n.param r=9\n.endl', /^f\.cir:6: .*several library sections/],
    ['V1 a b dc 0 ac 1', /V1 is a voltage source/],
    ['V1 a b sin(0 1 1g)', /V1 is a voltage source/],
    ['L1 (a b) inductor l=2n', /^f\.cir:3: .*Spectre/],
    ['.if (1)\nR1 a b 5', /^f\.cir:3: \.if has no \.endif/],
    ['.if (1)\n.param r=1\n.else\n.param r=2\n.endif\nR1 a b {r}', /^f\.cir:6: r: .*not taken/],
    ['.func f(x) {f(x)}\nR1 a b {f(1)}', /limit of 32/],
    ['.model m c cap=1p\nR1 a b m', /not of type R/],
    ['.model m l ind=1n nt=3\nL1 a b m', /^f\.cir:3: .*"nt=" is not understood/],
    ['L1 a 0 1n m=2\nL2 b 0 1n m=2\nK1 L1 L2 0.5', /cannot have "m="/],
    ['R1 a b 5\nR2 a b 5\n* ipd part R1: {name: R2}', /two parts would be named R2/],
    ['.include parts.inc', /may be incomplete/],
    ['L1 a 0 1n\nL2 b 0 2n\nL3 b a 1n\nK1 L1 L2 0.5\nK2 L3 L2 0.5', /^f\.cir:7: K2: L2 is already coupled/],
    ['L1 a 0 1n\nL2 b 0 2n\nK1 L1 L2 0.5\nK2 L1 L2 0.2', /^f\.cir:6: K2: L1 is already coupled/],
    ['L1 a b 1n\nK1 L1 L1 0.5', /couples L1 to itself/],
    ['L1 a 0 1n\nL2 b 0 1n\nK1 L1 L2 1', /between -1 and 1/],
    ['L1 a 0 1n\nK1 L1 L3 0.5', /no inductor L3/],
    ['R1 a b 5\n.ends\n.subckt g a b\n.ends\n.subckt h a b\nX1 a b f', /more than one subcircuit.*\(g, h\)/],
    ['R1 a b 5\n* ipd frequences: [1GHz]', /^f\.cir:4: .*did you mean "frequencies"/],
  ])('refuses faulty netlist %#', (body, message) => {
    expect(refusal(() => read(inSubcircuit(body)))).toMatch(message);
  });

  it('refuses a netlist with no subcircuit, or one that expands without end', () => {
    expect(refusal(() => read('title\nR1 a 0 50\n.end'))).toMatch(/no subcircuit/);
    const level = (depth) => `.subckt s${depth} a\nX1 a s${depth + 1}\nX2 a s${depth + 1}\n.ends\n`;
    const bomb = `${Array.from({ length: 30 }, (_, depth) => level(depth)).join('')}.subckt s30 a\n.ends`;
    expect(refusal(() => read(bomb))).toMatch(/expands past the limit/);
  });

  it.each([
    ['simulator lang=spectre\nsubckt f a b\nends f', /^f\.cir:1: .*Spectre/],
    ['*\nV1 s 0 ac 1\nRs s a 50\nL1 a b 1n\nRL b 0 200', /^f\.cir:5: RL: .*one impedance/],
    ['*\nV1 s 0 ac 1\nRs s a 50\nR1 a b 9\nR2 b 0 50\nR3 b c 9\nR4 c 0 50', /R2: it may be a load or a part/],
    ['*\nV1 a 0 ac 1\nL1 a b 1n\nRL b 0 50', /V1: it needs one resistor in series/],
    ['*\nV1 a 0 portnum 1\nV2 b a portnum 2\nL1 a b 1n', /V2: a port's second node must be ground/],
    ['C1 a 0 1p\nV1 a 0 portnum 1\nL1 a 0 1n', /^f\.cir:1: .*title/],
    [`${inSubcircuit('C1 a vdd 1p\nC2 b vdd 1p')}\n.global vdd\nV1 vdd 0 3`, /V1: .*\.global node vdd/],
  ])('refuses test bench %#', (text, message) => {
    expect(refusal(() => read(text))).toMatch(message);
  });

  it('orders the pins, and takes the impedance, as numbered sources do', () => {
    const bench = 'X1 p q f\nV1 q 0 portnum 1 z0 75\nV2 p 0 portnum 2 z0 75';
    expect(read(`${inSubcircuit('L1 a b 1n')}\n${bench}`).design).toMatchObject({
      impedanceOhm: 75,
      ports: [{ name: 'b' }, { name: 'a' }],
    });
  });

  it('keeps a pin on a supply as a port, and says so', () => {
    const { design, notes } = read(`${inSubcircuit('L1 a b 9n')}\nX1 p vdd f\nV1 vdd 0 3.3`);
    expect(design.ports).toHaveLength(2);
    expect(notes.join()).toMatch(/the pin b needs a pad.*voltage of V1/);
  });

  it('says where plain ngspice reads otherwise', () => {
    expect(read(inSubcircuit('R1 a b 4k7')).notes[0]).toMatch(/^f\.cir:3: 4k7 .*4700; plain ngspice/);
  });

  it.each(['C1 a b {nothing}', 'D1 a b d', 'C1 a c 1p', '.endif', 'subckt g (a b)'])(
    'places the fault %j in the included file',
    (line) => {
      const include = () => ({ text: `* parts\nR1 a b 5\n${line}`, file: 'parts.inc' });
      expect(refusal(() => parseSpice(inSubcircuit('.include parts.inc'), 'f.cir', {}, include))).toMatch(
        /^parts\.inc:3: /,
      );
    },
  );

  it('never throws anything but its own error', () => {
    for (const text of mutations(NESTED, 1000)) worksOrRefuses(() => read(text));
  });
});
