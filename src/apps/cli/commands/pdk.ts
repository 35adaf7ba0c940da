import type { Command } from 'commander';
import { examples, JSON_OPTION } from '../help.js';

export function register(program: Command): void {
  program
    .command('pdk')
    .description('check a PDK, and show its stack and which of its figures are still assumed')
    .argument('[name-or-file]', 'a built-in PDK or a PDK file (default: ipd3)')
    .option('--pdk <name-or-file>', 'the same as the argument')
    .option('--upgrade <file>', 'write it, with all that it extends, as one file of version 2')
    .option(...JSON_OPTION)
    .addHelpText('after', examples('ipd pdk', 'ipd pdk foundry.yaml', 'ipd pdk foundry.yaml --upgrade whole.yaml'))
    .action(async (name, options) => (await import('../actions/pdk.js')).showPdk(options.pdk ?? name, options));
}
