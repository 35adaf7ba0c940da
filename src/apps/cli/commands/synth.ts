import type { Command } from 'commander';
import { examples, JSON_OPTION, PDK_OPTION } from '../help.js';

export function register(program: Command): void {
  program
    .command('synth')
    .description('solve a Wilkinson divider for one or two bands, and write its design file')
    .requiredOption('--bands <frequencies...>', 'such as 1.8GHz,2.4GHz; one band gives the classic divider')
    .option('-o, --output <file>', 'the design file to write (default: standard output)')
    .option('--impedance <ohms>', 'of all three ports', '50')
    .option(
      '--fix <name=value...>',
      'hold Lx, Cx1, Cx2, LR, CR, Lcom_even, Lcom_odd, Rm, Cm1, Cm2, Lm, or in the upper band theta1, theta2, Z01, Z02',
    )
    .option('--max-theta1 <degrees>', 'longest line 1 in the upper band (default: 90, widened if the bands need it)')
    .option('--max-theta2 <degrees>', 'longest line 2 in the upper band (default: 50, widened if the bands need it)')
    .option('--name <name>', "the design's name (default: that of the file, or divider)")
    .option(PDK_OPTION[0], 'a built-in PDK or a PDK file (default: ipd3)')
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      examples(
        'ipd synth --bands 1.8GHz,2.4GHz -o divider.yaml',
        'ipd synth --bands 1.8GHz,2.4GHz --fix Lcom_even=2.1nH Lcom_odd=0.53nH theta1=88',
        'ipd synth --bands 915MHz --impedance 75 -o splitter.yaml',
      ),
    )
    .action(async (options) => (await import('../actions/synth.js')).synth(options));
}
