import { IpdError, type SourceLocation } from '../../base/errors.js';
import { withoutFlags } from './without-flags.js';

/** An error as plain data, which a worker can post. */
export interface Failure {
  reason: string;
  location?: SourceLocation;
  /** The reason after its file and line. */
  message?: string;
}

export function failureOf(error: unknown): Failure {
  if (error instanceof IpdError)
    return { reason: withoutFlags(error.reason), location: error.location, message: withoutFlags(error.message) };
  return { reason: `internal error: ${error instanceof Error ? error.message : error}` };
}
