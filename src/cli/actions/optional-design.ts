import { InputError } from '../../base/errors.js';
import type { Design } from '../../design/design.js';
import { loadPdk } from '../../node/load.js';
import type { Pdk } from '../../pdk/pdk.js';
import { loadDesignAloud } from '../load-design.js';

export interface OptionalDesign {
  design?: string;
  values?: string;
  pdk?: string;
}

/** For commands that need a PDK, and do more when they are given a design. */
export function loadOptionalDesign({ design, values, pdk }: OptionalDesign): { design?: Design; pdk: Pdk } {
  if (design !== undefined) return loadDesignAloud(design, { values, pdk });
  if (values !== undefined) throw new InputError('--values needs a design whose values it overrides');
  return { pdk: loadPdk(pdk) };
}
