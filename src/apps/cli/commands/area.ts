import type { Command } from 'commander';
import { examples, JSON_OPTION, PDK_OPTION } from '../help.js';

export function register(program: Command): void {
  program
    .command('area')
    .description('bounding box, merged area and density of each layer, and largest cells of any GDSII file')
    .argument('<file.gds>', 'GDSII, gzipped or not')
    .option(PDK_OPTION[0], 'the PDK that names the layers (default: ipd3)')
    .option(...JSON_OPTION)
    .addHelpText('after', examples('ipd area out/divider.gds', 'ipd area chip.gds.gz --pdk foundry.yaml --json'))
    .action(async (path, options) => (await import('../actions/area.js')).area(path, options));
}
