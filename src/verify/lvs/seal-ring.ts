import { containsPoint } from '../../geometry/shapes.js';
import type { Piece } from '../coils.js';
import type { ExtractedDie } from './recognition.js';

/** A closed band, on one of the seal ring's layers, that runs round every pad. It is neither a pad nor stray metal. */
export function isSealBand({ masks, labels }: ExtractedDie, { layer, shape }: Piece): boolean {
  return (
    (masks.pdk.finishing?.sealRing?.bands ?? []).some((band) => band.layer === layer) &&
    shape.holes.length > 0 &&
    labels.every(({ at }) => containsPoint(shape.bounds, at))
  );
}
