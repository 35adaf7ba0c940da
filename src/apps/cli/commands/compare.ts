import { type Command, Option } from 'commander';
import { examples, JSON_OPTION, PDK_OPTION } from '../help.js';

export function register(program: Command): void {
  program
    .command('compare')
    .description("lay a measured Touchstone file over a die's simulation, and judge the goals on it")
    .argument('<design>', 'the saved die, NAME.layout.yaml, or a design to build')
    .argument('<measured.sNp>', 'Touchstone 1 or 2, in any real impedance and at any frequencies')
    .option('--ports <list>', "the die's port for each port of the file, by name or number (default: the same order)")
    .addOption(new Option('--bare', "the file is of the bare die: add the design's package").conflicts('packaged'))
    .option('--packaged', 'the file is of the die in its package')
    .option('--plot <file.svg>', 'write a plot of both')
    .option('--no-tune', "compare with a design's stated values")
    .option(...PDK_OPTION)
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      examples(
        'ipd compare out/filter.layout.yaml wafer7.s2p --plot wafer7.svg',
        'ipd compare out/divider.layout.yaml arm-b.s2p --ports P1,P3',
        'ipd compare out/balun.layout.yaml board.s3p --packaged --json',
      ),
    )
    .action(async (path, measured, flags) => (await import('../actions/compare.js')).compare(path, measured, flags));
}
