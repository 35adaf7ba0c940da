import type { SavedDesign } from '../../../document/saved.js';
import { oncePerFrame } from '../dom.js';
import type { NetworkTab } from '../network/network-tab.js';
import type { BuiltDie } from '../page-data.js';
import type { SavedDie } from './die-edits.js';
import { estimate, type PortModel } from './estimate.js';

/** What the plots show beside a die's own response: the extraction before it, and the estimate for other values. */
export class Traces {
  private die?: BuiltDie;
  private specification = '';
  /** The last two dies that were shown extracted, the later first. */
  private extracted: BuiltDie[] = [];
  private model?: PortModel;
  private wanted?: SavedDesign;

  constructor(private readonly plots: NetworkTab) {}

  get canEstimate(): boolean {
    return this.model !== undefined;
  }

  /** Without a model of its own, a die goes on with the last. */
  show(die: BuiltDie, model?: PortModel): void {
    const specification = specificationOf(die);
    if (specification !== this.specification) [this.extracted, this.model] = [[], undefined];
    [this.die, this.specification, this.model] = [die, specification, model ?? this.model];
    const earlier = this.extracted.find((other) => other.networks !== die.networks);
    if (die.networks) this.extracted = earlier ? [die, earlier] : [die];
    const { networks, report } = earlier ?? {};
    this.plots.setTraces(
      'earlier',
      networks && { network: (networks.judged ?? networks).layout, goals: report?.goals },
    );
    this.drawEstimate();
  }

  /** The shown die with the values that the sliders ask for, until it has been drawn with them. */
  want(wanted: SavedDesign | undefined): void {
    this.wanted = wanted;
    this.drawSoon();
  }

  private readonly drawSoon = oncePerFrame(() => this.drawEstimate());

  private drawEstimate(): void {
    const { die, model, wanted } = this;
    const shown = die?.saved && { ...die, saved: die.saved };
    // The model knows nothing of a part that was moved.
    const isOfUse = shown && model && (wanted || (!shown.networks && placesOf(shown) === placesOf(model.die)));
    this.plots.setTraces('estimate', isOfUse ? estimate(model, shown, wanted ?? shown.saved) : undefined);
  }
}

/** Responses can be compared, goal by goal, only while all this stays. */
function specificationOf({ saved }: BuiltDie): string {
  const { name, goals, ports, package: around, differential, impedanceOhm, frequenciesHz } = saved ?? {};
  const loads = ports?.map((port) => [port.name, port.termination, port.block]);
  return JSON.stringify([name, goals, loads, around, differential, impedanceOhm, frequenciesHz], (_, value) =>
    value?.constructor === Object ? Object.entries(value).filter(isStated).sort() : value,
  );
}

function isStated([key, value]: [string, unknown]): boolean {
  return key !== 'source' && value !== undefined;
}

function placesOf({ saved: { layout } }: SavedDie): string {
  return JSON.stringify([layout.parts.map(({ placement }) => placement), layout.ports.map(({ at }) => at)]);
}
