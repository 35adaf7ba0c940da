import type { Command } from 'commander';
import { examples } from '../help.js';

export function register(program: Command): void {
  program
    .command('init')
    .description('write a starter design')
    .argument('[file]', 'where to write it', 'design.yaml')
    .option('-o, --output <file>', 'the same as the argument')
    .option('--force', 'replace the file if it exists')
    .addHelpText('after', examples('ipd init', 'ipd init filter.yaml'))
    .action(async (file, options) => (await import('../actions/init.js')).init(options.output ?? file, options));
}
