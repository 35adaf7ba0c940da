import type { Design } from '../../../design/design.js';
import type { DesignSource } from '../../node/view-source.js';
import type { BuiltDie } from '../page-data.js';
import type { Builder } from './builder.js';
import type { PortModel } from './estimate.js';
import type { RunBar } from './run-bar.js';

/** A die, with what has been worked out about it so far. */
export interface Drawn {
  die: BuiltDie;
  /** What its text says, which may leave part of the die to the build. */
  design: Design;
  model?: PortModel;
  /** Why it cannot be extracted or modelled. */
  trouble?: string;
}

/** While edits come faster than this, the processor is left to them. */
const REST_MS = 300;

/** Extracts a saved die while the user goes on editing, and then makes its port model. */
export class Background {
  private wanted?: Drawn;
  private rest?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly solver: Builder,
    private readonly runBar: RunBar,
    private readonly onResult: (drawn: Drawn) => void,
  ) {}

  /** With no die, nothing more is started. What is running may end, and its die then has the result after an undo. */
  follow(drawn: Drawn | undefined, source?: DesignSource): void {
    clearTimeout(this.rest);
    this.wanted = drawn;
    const isDue = drawn && !drawn.model && !drawn.trouble && drawn.die.report.status !== 'failed-checks';
    const doing = drawn?.die.networks ? 'Making the port model for the sliders…' : 'Extracting in the background…';
    this.runBar.showBackground(isDue ? doing : (drawn?.trouble ?? ''), Boolean(isDue));
    if (isDue && source) this.rest = setTimeout(() => this.start(drawn, source), REST_MS);
  }

  private start(drawn: Drawn, source: DesignSource): void {
    const { saved, layout, pdk, networks, report } = drawn.die;
    if (!saved) return;
    const die = { saved, layout, pdk };
    this.solver.run({
      request: networks ? { die } : { source, stage: 'extracted', edited: saved, isAlone: true },
      onOutcome: (outcome) => {
        if (outcome.kind === 'modelled') drawn.model = { die, impedances: outcome.impedances };
        else if (outcome.kind === 'failed')
          drawn.trouble = `${networks ? 'No estimates' : 'Not extracted'}: ${outcome.failure.reason}`;
        else {
          // The draft's warnings tell what its edit rerouted.
          const warnings = [...new Set([...report.warnings, ...outcome.die.report.warnings])];
          drawn.die = { ...outcome.die, saved, report: { ...outcome.die.report, warnings } };
        }
        this.onResult(drawn);
        if (drawn === this.wanted) this.follow(drawn, source);
      },
    });
  }
}
