import type { Command } from 'commander';
import { examples, JSON_OPTION, PDK_OPTION } from '../help.js';

export function register(program: Command): void {
  program
    .command('check')
    .description('check the design rules of a GDSII file and, given its design, the circuit')
    .argument('<file.gds>', 'GDSII, gzipped or not')
    .option('--design <file>', 'compare the drawn circuit with this design (LVS)')
    .option('--values <file>', "override the design's values, as in the build")
    .option('--frequencies <list>', "override the design's working frequencies, as in the build")
    .option('--tolerance <percent>', "how far a part's value may be off (default: 2%)")
    .option('--markers <file.lyrdb>', 'write the faults as a KLayout marker database')
    .option(...PDK_OPTION)
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      examples('ipd check out/divider.gds --design divider.yaml', 'ipd check edited.gds --markers edited.lyrdb'),
    )
    .action(async (path, options) => (await import('../actions/check.js')).check(path, options));
}
