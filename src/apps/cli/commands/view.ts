import type { Command } from 'commander';
import { examples, PDK_OPTION } from '../help.js';

export function register(program: Command): void {
  program
    .command('view')
    .description('open a design as a live workbench, or look at and check any GDSII file, in the browser')
    .argument('<file>', 'a design file, or a GDSII file')
    .option('--design <file>', 'compare the GDSII file with this design (LVS)')
    .option('--markers <file.lyrdb>', 'show a KLayout marker database on the GDSII file')
    .option('--diff <file.gds>', 'lay another GDSII file over it, and light their differences')
    .option('--port <number>', 'the port on 127.0.0.1; a free one is taken if it is busy, or for 0', '4730')
    .option('--no-open', 'print the address, and start no browser')
    .option(...PDK_OPTION)
    .addHelpText(
      'after',
      examples(
        'ipd view examples/dual-band-wilkinson.yaml',
        'ipd view out/low_pass.gds --port 8080 --no-open',
        'ipd view edited.gds --design examples/low-pass.yaml --diff out/low_pass.gds',
      ),
    )
    .action(async (file, options) => (await import('../actions/view.js')).view(file, options));
}
