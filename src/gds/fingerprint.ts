import { type Region, ringsOf, turn } from '../geometry/polygons.js';
import { type Point, samePoint } from '../geometry/shapes.js';
import { ORIENTATIONS, type Placement, placePoint, unplacePoint } from '../geometry/transform.js';
import type { GdsText } from './library.js';

/** A hash of each layer that has shapes, by the layer's name. */
export type Fingerprint = Map<string, string>;

/** What a build notes of the whole die, in two texts on the outline layer. Either may have been deleted. */
export interface DieRecord {
  design?: string;
  fingerprint?: Fingerprint;
  /** The ways in which the die, as it was built, may lie in the file. There is one when both texts are there. */
  placements: Placement[];
}

const NAME_PREFIX = 'ipd die=';
const FINGERPRINT_PREFIX = 'ipd masks ';

/** From the die's lower left. No turn or mirror maps the step between them onto itself, so they tell how a die lies. */
const NAME_AT: Point = { x: 10_000, y: 30_000 };
const FINGERPRINT_AT: Point = { x: 20_000, y: 50_000 };

/** The fingerprint is of the shapes as seen from `lowerLeft`. */
export function dieRecordTexts(
  design: string,
  fingerprint: Fingerprint,
  lowerLeft: Point,
): Pick<GdsText, 'text' | 'at'>[] {
  const hashes = [...fingerprint].map(([layer, hash]) => `${fingerprintKey(layer)}=${hash}`);
  return [
    { text: NAME_PREFIX + design, at: NAME_AT },
    { text: FINGERPRINT_PREFIX + hashes.join(' '), at: FINGERPRINT_AT },
  ].map(({ text, at }) => ({ text, at: { x: lowerLeft.x + at.x, y: lowerLeft.y + at.y } }));
}

/** From the texts of one die. The keys of its fingerprint are those of `fingerprintKey`. */
export function parseDieRecord(texts: GdsText[]): DieRecord {
  const [name, masks] = [NAME_PREFIX, FINGERPRINT_PREFIX].map((prefix) =>
    texts.find(({ text }) => text.startsWith(prefix)),
  );
  const design = name?.text.slice(NAME_PREFIX.length);
  if (!masks) return { design, placements: [] };
  const placements = ORIENTATIONS.map((orientation) => {
    const { x, y } = placePoint({ ...orientation, origin: { x: 0, y: 0 } }, FINGERPRINT_AT);
    return { ...orientation, origin: { x: masks.at.x - x, y: masks.at.y - y } };
  });
  const told = placements.filter((placement) => name && samePoint(placePoint(placement, NAME_AT), name.at));
  const hashes = [...masks.text.matchAll(/ ([^ =]+)=(\w+)/g)].map(([, layer, hash]): [string, string] => [layer, hash]);
  return { design, fingerprint: new Map(hashes), placements: told.length > 0 ? told : placements };
}

export function fingerprintKey(layer: string): string {
  return layer.replace(/[^\w.-]/g, '_');
}

/** Of merged shapes. It counts their corners in any order, so it does not depend on how they were cut up or stored. */
export function hashRegion(region: Region, die: Placement): string | undefined {
  if (region.length === 0) return undefined;
  let sum = 0;
  for (const ring of ringsOf(region)) {
    for (const [index, corner] of ring.entries()) {
      if (turn(ring[(index || ring.length) - 1], corner, ring[(index + 1) % ring.length]) === 0) continue;
      const { x, y } = unplacePoint(die, corner);
      sum = (sum + mix(mix(x + 1) ^ y)) | 0;
    }
  }
  return spell(sum);
}

export function hashText(text: string): string {
  let hash = 1;
  for (let index = 0; index < text.length; index++) hash = mix(hash + text.charCodeAt(index));
  return spell(hash);
}

/** The finaliser of MurmurHash3. */
function mix(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

function spell(hash: number): string {
  return (hash >>> 0).toString(36).padStart(7, '0');
}
