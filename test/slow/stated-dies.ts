// LVS compares what a design states, so it must find no fault in our own dies, whatever is stated and on whichever process.
import { UnmetError } from '../../src/base/errors.js';
import { randomBelow, seededRandom } from '../../src/base/random.js';
import { build } from '../../src/flow/build.js';
import { readGds } from '../../src/gds/read.js';
import { checkGds } from '../../src/verify/check.js';
import { designFrom, ipd3, ipd3With } from '../support/fixtures.js';
import { caseCount } from '../support/fuzz.js';

const COUNT = caseCount(80);
const PROCESSES = [
  ipd3(),
  ipd3With('layers: { M2: { minArea: 1000um2, widthBias: -1um }, M3: { widthBias: -0.5um } }'),
  ipd3With('grid: 0.5um'),
];

/** Places and lengths are off the grid, as people type them. */
function statedDesignText(seed) {
  const random = seededRandom(seed);
  const pick = (...choices) => choices[randomBelow(random, choices.length)];
  const um = (least, most) => `${(least + (most - least) * random()).toFixed(pick(0, 2))}um`;
  const fields = (...entries) => `{ ${entries.filter(Boolean).join(', ')} }`;
  const turn = () => pick('', '', `rotate: ${pick(0, 90, 180, 270)}`, `mirror: true, rotate: ${pick(0, 90, 180, 270)}`);
  const pin = (x, y) => pick('', `at: [${um(x, x + 40)}, ${um(y, y + 40)}]`);
  const winding = () => `width: ${um(260, 330)}, trace: ${um(10, 16)}, turns: ${pick(1, 1.25, 1.5, 1.75, 2, 2.5, 3)}`;
  const coil = pick(winding(), `${winding()}, space: ${um(10, 14)}`, `${winding()}, aspect: 1.2`);
  const sized = `value: 2nH, ${pick('aspect: 1.5', 'turns: 2', `height: ${um(250, 300)}`, `trace: ${um(10, 20)}`)}`;
  const inductor = `type: inductor, ${pick(coil, coil, sized)}`;
  const capacitor = `type: capacitor, ${pick(`width: ${um(20, 90)}`, `value: 1pF, ${pick('aspect: 2.5', 'aspect: 0.5', `height: ${um(30, 90)}`)}`)}`;
  const resistor = `type: resistor, ${pick(`height: ${um(60, 150)}, legs: ${pick(1, 2, 3, 4)}`, `value: 200ohm, ${pick('legs: 2', 'legs: 3', `trace: ${um(10, 16)}`)}`)}`;
  const isPaired = random() < 0.4;
  const twin = pick(inductor, capacitor, resistor);
  const common = `type: common-inductor, width: ${um(330, 400)}, trace: ${um(10, 14)}, turns: ${pick(0.5, 1, 1.5)}`;
  const parts = isPaired
    ? {
        Xa: fields(twin, 'nets: [a, b]', pin(1400, 1300), turn()),
        Xb: fields(twin, 'nets: [a, c]'),
        X3: pick(fields(resistor, 'nets: [b, c]'), fields(common, 'nets: [b, c, gnd]')),
      }
    : {
        X1: fields(inductor, 'nets: [a, b]', pin(700, 700), turn()),
        X2: fields(capacitor, `nets: ${pick('[b, gnd]', '[b, c]')}`, pin(1200, 1400), turn()),
        X3: fields(pick(resistor, resistor, capacitor), 'nets: [b, c]', pin(1700, 700), turn()),
      };
  const port = (net, side) => fields(`net: ${net}`, side && `side: ${side}`, side && pick('', `at: ${um(500, 1500)}`));
  const ports = isPaired
    ? { P1: '{ net: a, side: west }', P2: port('b', 'north'), P3: '{ net: c, side: south }' }
    : { P1: port('a', 'west'), P2: port('b', pick('', 'north', 'south')), P3: port('c', pick('', 'east')) };
  const [x, y] = [um(420, 450), um(1500, 1550)];
  const wire = fields(
    `net: a, points: [[${x}, ${um(1250, 1300)}], [${x}, ${y}], [${um(600, 700)}, ${y}]]`,
    pick('', 'layer: M1'),
    pick('', `width: ${um(12, 40)}`),
  );
  const section = (entries) => Object.entries(entries).map(([name, text]) => `\n  ${name}: ${text}`);
  return [
    `name: stated_${seed}\nfrequencies: [2.4GHz]\ndie: { width: ${um(2300, 2400)}, height: ${um(1950, 2000)} }`,
    `pads: ${pick('probe', 'bond', `{ style: probe, pitch: ${um(150, 220)}, size: ${um(80, 100)} }`)}`,
    `lettering: ${pick(true, false)}`,
    `ports:${section(ports).join('')}\ncomponents:${section(parts).join('')}`,
    isPaired ? 'symmetry: [[P2, P3], [Xa, Xb]]' : pick('', `wires: [${wire}]`),
  ].join('\n');
}

let [drawn, faulty] = [0, 0];
for (let seed = 0; seed < COUNT; seed++) {
  const [text, pdk] = [statedDesignText(seed), PROCESSES[seed % PROCESSES.length]];
  const design = designFrom(text);
  try {
    const { gds } = build(design, pdk, { stage: 'draft' });
    const { violations, lvs, warnings = [] } = checkGds(readGds(gds, 'die.gds'), pdk, design);
    const faults = [...[...violations, ...lvs.mismatches].map(({ message }) => message), ...warnings];
    drawn++;
    if (faults.length === 0) continue;
    faulty++;
    console.log(`${text}\n${faults.join('\n')}\n`);
  } catch (error) {
    if (!(error instanceof UnmetError)) throw error;
    console.log(`${design.name} was refused: ${error.message}`);
  }
}
console.log(`${drawn} of ${COUNT} designs were drawn, and ${faulty} of these have a fault or a warning.`);
if (faulty > 0 || drawn < COUNT / 2) process.exitCode = 1;
