import type { Command } from 'commander';
import { examples, JSON_OPTION, PDK_OPTION } from '../help.js';

export function register(program: Command): void {
  program
    .command('sim')
    .description("S-parameters of a design's schematic, without its layout")
    .argument('<design>', 'a design file or SPICE subcircuit')
    .option('-o, --output <file.sNp>', 'write a Touchstone file of the sweep')
    .option('--plot <file.svg>', 'write a plot of the sweep')
    .option('--q [q]', 'give every winding this Q, or with no figure the Q of its cell (default: ideal parts)')
    .option('--at <frequencies>', "the table's frequencies (default: the design's, and those of its goals)")
    .option('--sweep <from:to:points>', "such as 0.5GHz:4GHz:351 (default: the design's, or about 101 points)")
    .option('--values <file>', "override the design's values from CSV, TSV, XLSX, JSON or YAML")
    .option(...PDK_OPTION)
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      examples(
        'ipd sim divider.yaml',
        'ipd sim divider.yaml --q 30 -o divider.s3p --plot divider-s.svg',
        'ipd sim filter.cir --at 1GHz,2.4GHz,4.8GHz --json',
      ),
    )
    .action(async (path, options) => (await import('../actions/sim.js')).sim(path, options));
}
