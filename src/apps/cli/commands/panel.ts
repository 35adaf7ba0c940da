import type { Command } from 'commander';
import { examples, JSON_OPTION, PDK_OPTION } from '../help.js';

export function register(program: Command): void {
  program
    .command('panel')
    .description('set dies and test cells side by side in one GDSII file, with scribe lanes')
    .argument('<files...>', 'GDSII files; name a file twice for two copies')
    .option('-o, --output <file>', 'the GDSII file to write', 'out/panel.gds')
    .option('--scribe <width>', "the width of a lane, such as 80um (default: the PDK's)")
    .option(
      '--columns <count>',
      'keep the order, in rows of this many from the top left (default: arrange for a small panel)',
    )
    .option(
      '--deembed <design>',
      "add open, short and thru structures with the pads and feeds of this design's die; may be repeated",
      (design: string, earlier: string[] = []) => [...earlier, design],
    )
    .option(...PDK_OPTION)
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      examples(
        'ipd panel out/divider.gds out/filter.gds coil.gds -o out/panel.gds',
        'ipd panel out/divider.gds --deembed divider.yaml --scribe 100um',
      ),
    )
    .action(async (paths, options) => (await import('../actions/panel.js')).panelCommand(paths, options));
}
