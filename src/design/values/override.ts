import type { SourceLocation } from '../../base/errors.js';
import type { DecimalMark } from '../../input/numeral.js';

/** A quantity as written. It can be read only once a part that uses it tells its kind. */
export interface Written {
  text: string;
  /** The unit of a number that has none of its own. */
  unit?: string;
  decimalMark?: DecimalMark;
  location?: SourceLocation;
}

/** Replaces an entry of `values`, or the value of a part: `C1`, or `Lcom.even` for a common inductor. */
export interface ValueOverride extends Written {
  name: string;
}
