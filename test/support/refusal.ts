import { InputError } from '../../src/base/errors.js';

/** The message, with its file and line, of the InputError that an action throws. Anything else fails the test. */
export function refusal(action) {
  let result: unknown;
  try {
    result = action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error(`Expected a refusal, but got ${JSON.stringify(result)?.slice(0, 300)}`);
}

/** Passes when an action works or throws an InputError. */
export function worksOrRefuses(action) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}
