import { fstatSync, writeFileSync } from 'node:fs';
import type { Progress } from '../../flow/result.js';

const BAR_CELLS = 20;
const CLEAR_LINE = '\r\x1b[K';

let barIsShown = false;

function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && process.env.TERM !== 'dumb';
}

/** Only on a terminal, and not when NO_COLOR is set. */
export function usesColour(stream: NodeJS.WriteStream = process.stdout): boolean {
  return isTerminal(stream) && !process.env.NO_COLOR;
}

/** Takes the progress bar off the screen. Everything that prints does so first. */
function clearProgress(): void {
  if (barIsShown) process.stderr.write(CLEAR_LINE);
  barIsShown = false;
}

/** A command's result, on standard output. */
export function print(text: string): void {
  clearProgress();
  const lines = text.endsWith('\n') ? text : `${text}\n`;
  if (!fstatSync(process.stdout.fd).isFile()) return void process.stdout.write(lines);
  // On a disk that fills up midway, Node's stream drops the rest of the text without an error.
  try {
    writeFileSync(process.stdout.fd, lines);
  } catch (error) {
    process.stdout.emit('error', error);
  }
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

/** A message, on standard error. */
export function say(message: string): void {
  clearProgress();
  process.stderr.write(`${message}\n`);
}

/** Messages quote the user's files, which must not be able to drive the terminal. */
export function harmless(message: string): string {
  return message.replace(/[^\P{Cc}\n\t]/gu, '?');
}

export function note(message: string): void {
  say(`note: ${harmless(message)}`);
}

export function warn(message: string): void {
  say(`warning: ${harmless(message)}`);
}

/** Draws a bar on a terminal. Elsewhere it writes a plain line for each new message. */
export function progressReporter(): (progress: Progress) => void {
  let lastMessage = '';
  return ({ message, fraction }) => {
    if (isTerminal(process.stderr)) {
      const filled = Math.round(Math.min(Math.max(fraction, 0), 1) * BAR_CELLS);
      const line = `[${'#'.repeat(filled).padEnd(BAR_CELLS, '-')}] ${message}`;
      process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
      barIsShown = true;
    } else if (message !== lastMessage) {
      say(message);
    }
    lastMessage = message;
  };
}
