import { CommanderError } from 'commander';
import { IpdError } from '../base/errors.js';
import { say, usesColour } from './output.js';

/** Tells the user what went wrong, and gives the exit status. */
export function reportFailure(error: unknown): number {
  // Commander has already printed its help, version or complaint.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const label = usesColour(process.stderr) ? '\x1b[31merror:\x1b[0m' : 'error:';
  if (error instanceof IpdError) {
    say(`${label} ${printable(error.message)}`);
    return error.exitCode;
  }
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  say(`${label} a fault in ipd itself: ${printable(message)}`);
  say(process.env.IPD_DEBUG ? String(stack) : 'Run again with IPD_DEBUG=1 for details to put in a bug report.');
  return 1;
}

/** Messages quote the user's files, which must not be able to drive the terminal. */
function printable(message: string): string {
  return message.replace(/[^\P{Cc}\n\t]/gu, '?');
}
