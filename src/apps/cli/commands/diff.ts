import type { Command } from 'commander';
import { examples, JSON_OPTION, PDK_OPTION } from '../help.js';

export function register(program: Command): void {
  program
    .command('diff')
    .description('which masks of two GDSII files differ, and where; exits 1 if any does')
    .argument('<a.gds>', 'GDSII, gzipped or not')
    .argument('<b.gds>', 'the file to compare it with')
    .option('-o, --svg <file.svg>', 'also write a picture of the differences')
    .option(PDK_OPTION[0], 'the PDK that names the layers (default: ipd3, if it knows most of them)')
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      examples(
        'ipd diff sent/filter.gds out/filter.gds -o changes.svg',
        'ipd diff a.gds.gz b.gds --pdk foundry.yaml --json',
      ),
    )
    .action(async (a, b, options) => (await import('../actions/diff.js')).diff({ a, b }, options));
}
