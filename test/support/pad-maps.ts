import { parse, stringify } from 'yaml';
import { randomBelow, seededRandom } from '../../src/base/random.js';
import { designFrom } from './fixtures.js';
import { randomDesignText } from './netlists.js';

const SIDES = ['west', 'east', 'north', 'south'];

/** A random netlist on random pads: any style and size, off the routing grid, placed in whole, in part or not at all. */
export function randomPadDesign(seed, mostParts = 10) {
  const random = seededRandom(7919 * seed + 1);
  const pick = (count) => randomBelow(random, count);
  const file = parse(randomDesignText(seed, mostParts));
  const sizeUm = [70, 100, 100, 135.5][pick(4)];
  const [widthUm, heightUm] = [1500 + pick(900), 1200 + pick(600)];
  const taken = [];
  const freePlace = () => {
    const marginUm = 30 + sizeUm / 2;
    // One pad in four lies as near an edge as the rules allow.
    const along = (spanUm) =>
      pick(8) === 0 ? marginUm : pick(7) === 0 ? spanUm - marginUm : marginUm + pick(10 * (spanUm - 2 * marginUm)) / 10;
    const at = [along(widthUm), along(heightUm)];
    if (taken.some(([x, y]) => Math.max(Math.abs(x - at[0]), Math.abs(y - at[1])) < sizeUm + 30)) return freePlace();
    taken.push(at);
    return at.map((um) => `${um.toFixed(2)}um`);
  };
  const placedShare = [0, 0.5, 1, 1][pick(4)];
  const place = () => (random() < placedShare ? { pad: freePlace() } : pick(3) === 0 ? { side: SIDES[pick(4)] } : {});

  file.die = [{ width: `${widthUm}um`, height: `${heightUm}um` }, 'auto', { width: `${widthUm}um` }][pick(5) % 3];
  file.pads = { style: ['bump', 'bump', 'bond', 'probe'][pick(4)], size: `${sizeUm}um` };
  const grounds = pick(3);
  if (grounds === 0) file.groundPads = Array.from({ length: 1 + pick(4) }, freePlace);
  if (grounds === 1) file.groundPads = 1 + pick(3);
  const ports = Object.entries(file.ports);
  for (const [, port] of ports) {
    Object.assign(port, place());
    if (!file.groundPads && !port.pad && pick(3) > 0) port.pattern = ['GS', 'SG', 'GSG'][pick(3)];
  }
  const [first, second] = ports;
  if (second && first[1].pattern && second[1].pattern && pick(2) === 0) {
    file.differential = [[first[0], second[0]]];
    first[1].pattern = 'GSSG';
    file.ports[second[0]] = { net: second[1].net };
  }
  if (pick(3) === 0) {
    file.components.Rbias = { type: 'resistor', value: '1kohm', nets: [first[1].net, 'dc'] };
    file.biasPads = { VDC: { net: 'dc', ...place() } };
  }
  file.lettering = pick(4) === 0;
  return designFrom(stringify(file));
}
