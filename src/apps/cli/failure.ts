import { CommanderError } from 'commander';
import { IpdError } from '../../base/errors.js';
import { fileError } from '../node/file-errors.js';
import { harmless, say, usesColour } from './output.js';

const READER_IS_GONE = ['EPIPE', 'EBADF', 'ECONNRESET'];

/** The work goes on without its messages, and without a reader that stops early as `head` does. A lost result is a failure. */
export function surviveLostStreams(): void {
  process.stderr.on('error', () => {});
  let hasFailed = false;
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (hasFailed || READER_IS_GONE.includes(error.code ?? '')) return;
    hasFailed = true;
    const status = reportFailure(fileError('write', 'standard output', error));
    process.once('exit', () => {
      process.exitCode ||= status;
    });
  });
}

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
