import type { Command } from 'commander';
import { examples, JOBS_OPTION, JSON_OPTION, PDK_OPTION } from '../help.js';

export function register(program: Command): void {
  program
    .command('split')
    .description('make marked variants of a saved die that differ in a few values, and a panel of them')
    .argument('<layout>', 'the NAME.layout.yaml of a build')
    .requiredOption(
      '--vary <name=values>',
      'a part or a named value, and changes or values for it: C3=-4%,0,4% or L1=2nH,2.2nH; repeat it for every combination',
      (text: string, earlier: string[] = []) => [...earlier, text],
    )
    .option('-o, --output <dir>', 'the folder for the outputs', 'out')
    .option('--draft', 'draw and check only: no extraction')
    .option('--scribe <width>', "the width of the panel's lanes, such as 80um (default: the PDK's)")
    .option(...JOBS_OPTION)
    .option(...PDK_OPTION)
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      examples(
        'ipd split out/filter.layout.yaml --vary C3=-4%,0,4% -o split',
        'ipd split out/filter.layout.yaml --vary C3=-4%,4% --vary L2=3.9nH,4.1nH -o split',
      ),
    )
    .action(async (path, options) => (await import('../actions/split.js')).splitCommand(path, options));
}
