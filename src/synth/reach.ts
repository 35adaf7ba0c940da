import { UnmetError } from '../base/errors.js';
import { formatQuantity } from '../base/format.js';
import type { Range } from '../tune/variables.js';

/** Refuses a value that no cell can draw. `subject` starts the message, such as "Lm is fixed at". */
export function requireInReach(subject: string, value: number, unit: string, { min, max }: Range): void {
  if (value >= min * (1 - 1e-9) && value <= max * (1 + 1e-9)) return;
  const range = `${formatQuantity(min, unit, 3)} to ${formatQuantity(max, unit, 3)}`;
  throw new UnmetError(`${subject} ${formatQuantity(value, unit)}, but the cells of this process reach ${range}`);
}
