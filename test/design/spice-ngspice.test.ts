import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { randomBelow, seededRandom } from '../../src/base/random.js';
import { simulate } from '../../src/circuit/nodal.js';
import { parseSpice } from '../../src/design/spice/parse-spice.js';
import { decibels, parameterAt } from '../../src/rf/parameters.js';
import { nominalValues } from '../circuit/support.js';
import { hasProgram, projectRoot, scratchFolder } from '../support/outside.js';

const FREQUENCY_HZ = 2.4e9;
const SAMPLES = join(projectRoot, 'test', 'design', 'netlists');

function transmission(folder, name) {
  const file = (path) => ({ text: readFileSync(join(folder, path), 'utf8'), file: path });
  const { design } = parseSpice(file(name).text, name, {}, file);
  expect(design.ports).toHaveLength(2);
  return parameterAt(simulate(design, nominalValues(design), [FREQUENCY_HZ]), 1, 0, FREQUENCY_HZ);
}

const LIBRARY = `* corners
.lib base
.func twice(x) {2*x}
.param half(x)={twice(x)/4}
.endl
.lib slow
.lib corners.lib base
.param corner=1.25
.endl slow
.lib fast
.lib corners.lib base
.param corner=0.8
.endl fast
`;

/** A ladder from `in` to `out` in a test bench, with each thing said in one of the ways that ngspice takes. */
function randomNetlist(random) {
  const pick = (...choices) => choices[randomBelow(random, choices.length)];
  const cards = [];
  const part = (index, a, b) => {
    const letter = pick('R', 'L', 'C');
    const value = `${(1 + 4 * random()).toFixed(3)}${{ R: 'e1', L: pick('n', 'NH'), C: pick('p', 'pF') }[letter]}`;
    const line = `${letter}${index} ${a} ${b}`;
    const card = (text) => {
      cards.push(`.model m${index} ${letter}${text}`);
      return `${line} M${index}`;
    };
    const key = { R: 'r', L: 'ind', C: 'cap' }[letter];
    const geometry = { R: '(rsh=20 narrow=0.1u)', C: ' cj=1m cjsw=1n short=1u' }[letter];
    const test = () => `${pick('corner', 'k', '2')} ${pick('<', '>', '<=', '>=', '==', '!=')} ${pick('1', '2')}`;
    const condition = pick(test(), `${test()} && ${test()} || ${test()}`, `!(${test()})`);
    return pick(
      () => `${line} ${value} ${pick('m=2', 'scale=1.5', 'm = 3 scale={corner}', '$ remark', '; remark')}`,
      () => `${line}\n+ {${pick('twice', 'half')}(${value}) * corner}`,
      () => `${line} '${value} * (${condition} ? 2 : ${pick('nint(2.5)', '7 % 4', 'sqr(k)', '(-k)**3', 'int(1.7)')})'`,
      () => `${line} ${value} tc1=2m ${pick('', 'tc2=1e-5', 'dtemp=40', 'temp=90')}`,
      () => card(pick(` ${key}=${value}`, ` (${key}={${value}*corner} tc1=1m tnom=0)`)),
      () => (geometry ? `${card(geometry)} l=40u w=25u` : `${line} ${letter}=${value}`),
      () => `${line} ${value}${letter === 'R' ? ' ac=33' : ''}`,
      () => `V${index} ${a} j${index} ${pick('0', 'dc 0', 'DC 0 AC 0')}\n${letter}${index} J${index} ${b} ${value}`,
      () => `Lj${index} ${a} j${index} 0\n${letter}${index} j${index} ${b} ${value}\nCj${index} ${a} ${b} 0`,
      () =>
        `.if (${condition})\n${line} ${value}\n.elseif (${test()})\n${line} {2*${value}}\n.else\n${line} {3*${value}}\n.endif`,
      () => `X${index} ${a} ${b} pair ${pick('', 'params: l=2n', 'l={k*1n} c={l/2500}', 'm=2')}`,
    )();
  };
  const ladder = (ground) =>
    [
      ['in', 'n1'],
      ['n1', ground],
      ['n1', 'n2'],
      ['N2', ground],
      ['n2', 'out'],
    ]
      .map(([a, b], index) => part(index + 1, a, b))
      .join('\n');
  const numbered = 'Va in 0 dc 0 ac 1 portnum 1 z0 50\nVb out 0 dc 0 ac 0 portnum 2 z0 50';
  const loaded = 'Va s 0 dc 0 ac 1\nRs s in 50\nRload out 0 50';
  const dut = (pins, ground) => `.subckt dut ${pins} k=1\n${ladder(ground)}\n.ends`;
  const body = pick(
    () => `${ladder(pick('0', 'GND'))}\n${pick(numbered, loaded)}`,
    () => `${dut('in out ret', 'ret')}\nXd in out ${pick('0', 'gnd')} dut k=2\n${pick(numbered, loaded)}`,
    () => `${dut('ret out in', 'RET')}\nXd r out in dut\nVr r 0 0\n${numbered}`,
    () => `.global vss\n${dut('in out', 'vss')}\nXd in out dut\nVss vss 0 0\n${loaded}`,
    () => `${dut('in out', '0')}\nXd in mid dut\nXe mid out dut k=2\n${pick(numbered, loaded)}`,
    () => `${dut('in out', '0')}\nXd in mid dut\nLm mid out 1n\n${numbered}`,
  )();
  const pair = '.subckt pair p q l=1n c=1p\nL1 p q {l}\nC1 p q {c/4}\n.ends';
  const head = `Ladder filter\n.lib corners.lib ${pick('slow', 'FAST')}\n.param k=2\n${pick('', '.temp 85', '.option tnom=20', '.option scale=0.5')}`;
  return [head, ...cards, pair, body, '.option noopac', '.end', ''].join('\n');
}

describe('a netlist', () => {
  it.each([
    ['return-pin', -2.119],
    ['library-section', -0.272],
    ['function', -0.209],
    ['model-value', -0.775],
    ['ammeter', -0.775],
    ['jumper', -0.775],
    ['flat', -0.775],
    ['ac-value', -2.747],
    ['transformer', -2.446],
  ])("such as %s.cir has ngspice's S21 of %d dB", (name, levelDb) => {
    expect(decibels(transmission(SAMPLES, `${name}.cir`))).toBeCloseTo(levelDb, 3);
  });

  it.skipIf(!hasProgram('ngspice'))('means what it means to ngspice, however it is written', () => {
    const [folder, random] = [scratchFolder(), seededRandom(12)];
    const netlists = Array.from({ length: 120 }, () => randomNetlist(random));
    writeFileSync(join(folder, 'corners.lib'), LIBRARY);
    const script = netlists.map((text, index) => {
      writeFileSync(join(folder, `n${index}.cir`), text);
      return `source n${index}.cir\nac lin 1 ${FREQUENCY_HZ} ${FREQUENCY_HZ}\nprint v(out)\ndestroy all\nremcirc`;
    });
    writeFileSync(join(folder, 'all.cir'), `*\n.control\nset numdgt=12\n${script.join('\n')}\n.endc\n.end\n`);
    const { stdout, stderr } = spawnSync('ngspice', ['-b', 'all.cir'], { cwd: folder, encoding: 'utf8' });
    const theirs = [...stdout.matchAll(/v\(out\) = (\S+),(\S+)/g)];
    expect(theirs.length, stderr).toBe(netlists.length);
    for (const [index, [, re, im]] of theirs.entries()) {
      const ours = transmission(folder, `n${index}.cir`);
      expect(Math.hypot(ours.re - 2 * re, ours.im - 2 * im), netlists[index]).toBeLessThan(1e-7);
    }
  });
});
