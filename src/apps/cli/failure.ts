import { CommanderError } from 'commander';
import { IpdError } from '../../base/errors.js';
import { harmless, say, usesColour } from './output.js';

/** Tells the user what went wrong, and gives the exit status. */
export function reportFailure(error: unknown): number {
  // Commander has already printed its help, version or complaint.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const label = usesColour(process.stderr) ? '\x1b[31merror:\x1b[0m' : 'error:';
  if (error instanceof IpdError) {
    say(`${label} ${harmless(error.message)}`);
    return error.exitCode;
  }
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  say(`${label} a fault in ipd itself: ${harmless(message)}`);
  say(process.env.IPD_DEBUG ? String(stack) : 'Run again with IPD_DEBUG=1 for details to put in a bug report.');
  return 1;
}
