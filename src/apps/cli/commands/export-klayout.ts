import type { Command } from 'commander';
import { examples, JSON_OPTION, PDK_OPTION } from '../help.js';

export function register(exportGroup: Command): void {
  exportGroup
    .command('klayout')
    .description("KLayout's DRC deck and layer colours for a PDK and, given a design, its LVS deck")
    .argument('[design]', 'the design that the LVS deck compares with')
    .option('--design <file>', 'the same, as ipd check takes it')
    .option('-o, --output <dir>', 'the folder to write in', 'out')
    .option('--values <file>', "override the design's values, as in the build")
    .option('--frequencies <list>', "override the design's working frequencies, as in the build")
    .option(...PDK_OPTION)
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      examples(
        'ipd export klayout divider.yaml -o out',
        'klayout -b -r out/ipd3.drc -rd input=out/divider.gds -rd report=out/drc.lyrdb',
        'klayout -b -r out/divider.lvs -rd input=out/divider.gds -rd report=out/divider.lvsdb',
      ),
    )
    .action(async (design, options) => (await import('../actions/export-klayout.js')).exportKlayout(design, options));
}
