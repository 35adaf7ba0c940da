import { randomBelow, seededRandom } from '../../src/base/random.js';

const INSERTS = [...' \n\t,;:{}[]()"\'*&#-+=.0', 'e99', '-1', 'gnd', 'null', 'constructor', '__proto__', 'µ', '<<: '];

/** Seeded copies of a text, each with a few slips of the hand. */
export function mutations(text, count, seed = 1) {
  const random = seededRandom(seed);
  const slip = (before) => {
    const at = randomBelow(random, before.length);
    const insert = random() < 0.6 ? INSERTS[randomBelow(random, INSERTS.length)] : '';
    return before.slice(0, at) + insert + before.slice(at + randomBelow(random, 8));
  };
  return Array.from({ length: count }, (_, index) => (index % 2 ? slip(slip(text)) : slip(text)));
}
