import { InputError } from '../../base/errors.js';
import { MOST_THREADS } from '../../base/parallel.js';

export function readJobs(text?: string): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_THREADS) return Number(text);
  throw new InputError(`--jobs must be a whole number from 1 to ${MOST_THREADS}, but is ${JSON.stringify(text)}`);
}
