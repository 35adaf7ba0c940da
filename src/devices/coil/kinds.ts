import type { PartKind } from '../../layout/layout.js';
import { COMMON_INDUCTOR } from './common-inductor.js';
import { OCTAGONAL_SPIRAL } from './octagon.js';
import { SPIRAL } from './spiral.js';
import { symmetricCoil } from './symmetric.js';
import type { CoilKind } from './winding.js';

/** How a part's type and options ask for it to be wound. */
export function kindOf({ type, options = {} }: PartKind): CoilKind {
  if (type === COMMON_INDUCTOR.type) return COMMON_INDUCTOR;
  const isOctagon = options.shape === 'octagon';
  if (options.symmetric) return symmetricCoil(isOctagon, options.tap !== undefined);
  return isOctagon ? OCTAGONAL_SPIRAL : SPIRAL;
}
