import type { Command } from 'commander';
import { examples, JOBS_OPTION, JSON_OPTION, PDK_OPTION } from '../help.js';

export function register(program: Command): void {
  program
    .command('build')
    .description('draw, check, extract and tune a die, and write its GDSII, picture and report')
    .argument('<design>', 'a design file, a SPICE subcircuit, or the NAME.layout.yaml of an earlier build')
    .option('-o, --output <dir>', 'the folder for the outputs', 'out')
    .option('--draft', 'draw and check only: no extraction, no tuning')
    .option('--no-tune', 'draw the stated values and extract; goals are reported, not enforced')
    .option('--retune', 'tune a saved die where it stands, keeping its floorplan, pads and outline')
    .option('--die <size>', "override the design's die: 3x1.5mm, 1.2mmxauto or auto")
    .option('--values <file>', "override the design's values from CSV, TSV, XLSX, JSON or YAML")
    .option('--frequencies <list>', "override the design's working frequencies, such as 1.8GHz,2.4GHz")
    .option('--corners', 'report the goals at the process corners, and a Monte Carlo yield')
    .option('--tradeoff', 'also write a table and plot of die area against insertion loss')
    .option(...JOBS_OPTION)
    .option(...PDK_OPTION)
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      examples(
        'ipd build divider.yaml',
        'ipd build divider.yaml --draft --die 3x1.5mm -o try',
        'ipd build filter.cir --no-tune',
        'ipd build divider.yaml --die auto --corners',
        'ipd build out/divider.layout.yaml --values trim.csv -o trimmed',
      ),
    )
    .action(async (path, options) => (await import('../actions/build.js')).buildCommand(path, options));
}
