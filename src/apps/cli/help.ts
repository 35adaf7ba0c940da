import { MOST_DEFAULT_THREADS } from '../../base/parallel.js';

/** For `command.addHelpText('after', examples(…))`. */
export function examples(...commandLines: string[]): string {
  return `\nExamples:\n${commandLines.map((line) => `  ${line}`).join('\n')}`;
}

/** For `command.option(...PDK_OPTION)`. It has no default, so that a design's own `pdk` can apply. */
export const PDK_OPTION = [
  '--pdk <name-or-file>',
  "a built-in PDK or a PDK file (default: the design's, or ipd3)",
] as const;

export const JOBS_OPTION = [
  '--jobs <count>',
  `threads to use; the result is the same (default: the cores, up to ${MOST_DEFAULT_THREADS})`,
] as const;

export const JSON_OPTION = ['--json', 'print one JSON value on standard output, and nothing else'] as const;

export function flagName(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
