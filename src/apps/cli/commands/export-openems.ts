import type { Command } from 'commander';
import { examples, JSON_OPTION, PDK_OPTION } from '../help.js';

export function register(exportGroup: Command): void {
  exportGroup
    .command('openems')
    .description("a full-wave model of a die's polygons, as a Python script for openEMS")
    .argument('<file>', 'a GDSII file, or a design, which is then built first')
    .option('-o, --output <path>', 'the folder to write in, or a file that ends in .py', 'out')
    .option('--design <file>', 'for a GDSII file: take the frequencies, impedance, port order and PDK from its design')
    .option('--frequencies <list>', 'the working frequencies, such as 1.8GHz,2.4GHz')
    .option(
      '--density <number>',
      "mesh cells in the coil metal's minimum space (default: 1, or more if the layout needs it)",
    )
    .option('--no-tune', 'for a design: draw the stated values, in place of the tuned ones')
    .option('--draft', 'the same as --no-tune')
    .option('--die <size>', 'for a design: override its die, as in the build')
    .option('--values <file>', 'for a design: override its values, as in the build')
    .option(...PDK_OPTION)
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      examples(
        'ipd export openems out/divider.gds --design divider.yaml',
        'ipd export openems edited.gds --frequencies 2.4GHz --density 2 -o fine.py',
        '/usr/bin/python3 out/divider.openems.py',
      ),
    )
    .action(async (path, options) => (await import('../actions/export-openems.js')).exportOpenEms(path, options));
}
