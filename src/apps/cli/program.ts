import { Command } from 'commander';
import { protectAllInputs } from '../node/inputs.js';
import { packageManifest } from '../node/package-path.js';
import { register as registerArea } from './commands/area.js';
import { register as registerBuild } from './commands/build.js';
import { register as registerCell } from './commands/cell.js';
import { register as registerCheck } from './commands/check.js';
import { register as registerCompare } from './commands/compare.js';
import { register as registerDiff } from './commands/diff.js';
import { register as registerFastHenry } from './commands/export-fasthenry.js';
import { register as registerKlayout } from './commands/export-klayout.js';
import { register as registerOpenEms } from './commands/export-openems.js';
import { register as registerInit } from './commands/init.js';
import { register as registerPanel } from './commands/panel.js';
import { register as registerPdk } from './commands/pdk.js';
import { register as registerSim } from './commands/sim.js';
import { register as registerSplit } from './commands/split.js';
import { register as registerSynth } from './commands/synth.js';
import { register as registerView } from './commands/view.js';
import { reportFailure, surviveLostStreams } from './failure.js';
import { examples } from './help.js';

const { version, description } = packageManifest();

const program = new Command('ipd')
  .description(description)
  .version(version)
  .exitOverride()
  .addHelpText(
    'after',
    examples(
      'ipd init filter.yaml',
      'ipd build filter.yaml -o out',
      'ipd build divider.yaml --values solved.csv --die auto',
      'ipd view out/filter.gds',
      'ipd help build',
    ),
  )
  .addHelpText(
    'after',
    '\nExit status: 0 done; 1 a check or goal fails, or the request cannot be met; 2 bad input or usage.',
  );

// Commands, in the order of the help text.
registerInit(program);
registerBuild(program);
registerCell(program);
registerSynth(program);
registerSim(program);
registerCompare(program);
registerArea(program);
registerCheck(program);
registerDiff(program);
registerSplit(program);
registerPanel(program);
registerView(program);
registerPdk(program);

const exportGroup = program.command('export').description('write KLayout decks and solver models');
exportGroup.helpCommand(false);
registerKlayout(exportGroup);
registerFastHenry(exportGroup);
registerOpenEms(exportGroup);

surviveLostStreams();
protectAllInputs();

program.parseAsync().catch((error) => {
  process.exitCode = reportFailure(error);
});
