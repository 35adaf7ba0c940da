import type { Command } from 'commander';
import { examples, JSON_OPTION, PDK_OPTION } from '../help.js';

export function register(exportGroup: Command): void {
  exportGroup
    .command('fasthenry')
    .description("a FastHenry 2 model of a design's coils, or of all its metal")
    .argument('<design>', 'a design file or SPICE subcircuit')
    .option('-o, --output <path>', 'a file that ends in .inp, or a folder for NAME.inp', 'out')
    .option('--part <name>', 'only this coil')
    .option('--metal', "all the die's metal at its ports, with every capacitor shorted")
    .option('--at <frequency>', "the frequency to solve at (default: the design's centre frequency)")
    .option('--no-tune', 'draw the stated values, in place of the tuned ones')
    .option('--draft', 'the same as --no-tune')
    .option('--die <size>', "override the design's die, as in the build")
    .option('--values <file>', "override the design's values, as in the build")
    .option(...PDK_OPTION)
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      examples(
        'ipd export fasthenry divider.yaml --no-tune',
        'ipd export fasthenry divider.yaml --part Lcom --at 2.4GHz -o lcom.inp',
        'fasthenry lcom.inp',
      ),
    )
    .action(async (path, options) => (await import('../actions/export-fasthenry.js')).exportFastHenry(path, options));
}
