import type { Command } from 'commander';
import { DEVICES } from '../../../devices/registry.js';
import { examples, flagName, JSON_OPTION, PDK_OPTION } from '../help.js';

export function register(program: Command): void {
  const command = program
    .command('cell')
    .description('draw one component, from its value or its dimensions')
    .argument('<type>', `${DEVICES.types.join(', ')} or pads`)
    .option('--value <quantity>', 'such as 2.1nH, 1.4pF or 100ohm');
  for (const { name, quantity, description } of DEVICES.figures.filter((figure) => figure.name !== 'value')) {
    command.option(`${flagName(name)} <${quantity}>`, asHelp(description));
  }
  for (const [name, { takes, description }] of DEVICES.ownKeys().filter(([, key]) => key.terminal === undefined)) {
    const argument = Array.isArray(takes) ? takes.join('|') : takes === 'name' && takes;
    command.option(flagName(name) + (argument ? ` <${argument}>` : ''), asHelp(description));
  }
  command
    .option('--at <frequency>', 'the working frequency', '2.4GHz')
    .option('--width <length>', "a winding's or a top plate's outer width; a pad's side")
    .option('--height <length>', "the outer height, or the length of a resistor's legs")
    .option('--aspect <ratio>', 'width over height')
    .option('--trace <length>', "the width of a coil's or a resistor's trace")
    .option('--space <length>', 'between turns or legs')
    .option('--turns <turns>', 'a multiple of 0.25')
    .option('--secondary-turns <turns>', "a transformer's; --turns are its primary's")
    .option('--legs <count>', "a resistor's legs")
    .option('--max-area <area>', 'size a coil for the best Q within this area')
    .option('--min-q <q>', 'size a coil for the least area with this Q')
    .option('--pitch <length>', 'between pads')
    .option('-o, --output <file.gds>', 'write the cell as GDSII')
    .option('--svg <file.svg>', 'write a picture of it')
    .option('--touchstone <file.sNp>', 'write its S-parameters, with a port on each terminal')
    .option('--spice <file.cir>', 'write a passive broadband SPICE model of it')
    .option('--plot <file.svg>', 'plot its value and Q against frequency')
    .option(...PDK_OPTION)
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      examples(
        'ipd cell inductor --value 2.1nH --max-area 0.1mm2 -o coil.gds',
        'ipd cell inductor --value 3nH --touchstone coil.s2p --spice coil.cir --plot coil.svg',
        'ipd cell inductor --width 330um --trace 25um --turns 2.5',
        'ipd cell inductor --value 3nH --shape octagon --symmetric --tap',
        'ipd cell transformer --primary 3nH --secondary 5nH --k 0.7',
        'ipd cell common-inductor --even 2.1nH --odd 0.53nH --json',
        'ipd cell resistor --value 100ohm --legs 3 --svg load.svg',
      ),
    )
    .action(async (type, options) => (await import('../actions/cell.js')).cellCommand(type, options));
}

function asHelp(sentence = ''): string {
  return sentence.replace(/^\w\b|^\w(?=[a-z])/, (letter) => letter.toLowerCase()).replace(/\.$/, '');
}
