import { type Child, element, fill, noteNode, oncePerFrame } from '../dom.js';
import type { DieData } from '../page-data.js';
import { labelOf, type TraceSet } from './curves.js';
import { MeasuredFile } from './measured-file.js';
import { NetworkPanel, type PlotSettings } from './network-panel.js';

type FurtherKind = 'earlier' | 'estimate';

/** The S-parameters tab. Zoom, cursor, hidden traces, further sets and a measurement all outlast one layout. */
export class NetworkTab {
  readonly measured = new MeasuredFile(() => this.rebuild());
  private readonly node = element('div');
  private readonly settings: PlotSettings = { hidden: new Set(), zooms: new Map() };
  private readonly further = new Map<FurtherKind, TraceSet>();
  /** Absent while the tab is closed. */
  private data?: DieData;
  private measuredSet?: TraceSet;
  private drawn?: { panel?: NetworkPanel; labels: string; life: AbortController };

  /** Shows, replaces or removes a set beside the die's own. It may be called for every move of a slider. */
  setTraces(kind: FurtherKind, set: Omit<TraceSet, 'kind'> | undefined): void {
    if (set) this.further.set(kind, { ...set, kind });
    else this.further.delete(kind);
    this.refresh();
  }

  render(data: DieData, signal: AbortSignal): Child[] {
    this.data = data;
    signal.addEventListener('abort', () => {
      this.data = undefined;
      this.drawn?.life.abort();
    });
    this.rebuild();
    return [this.node];
  }

  private readonly refresh = oncePerFrame(() => {
    if (!this.data) return;
    const sets = this.setsOf(this.data);
    if (labelsOf(sets) === this.drawn?.labels) this.drawn.panel?.show(sets);
    else this.rebuild();
  });

  private rebuild(): void {
    if (!this.data) return;
    this.drawn?.life.abort();
    const life = new AbortController();
    const { nodes, set } = this.measured.beside(this.data);
    this.measuredSet = set;
    const sets = this.setsOf(this.data);
    const panel = sets.length > 0 ? new NetworkPanel(sets, this.data.report, this.settings, life.signal) : undefined;
    this.drawn = { panel, labels: labelsOf(sets), life };
    fill(
      this.node,
      element('div', { class: 'measured' }, ...nodes),
      ...(panel?.nodes ?? [noteNode('A draft has no S-parameters: it is drawn and checked, but not extracted.')]),
    );
  }

  private setsOf(data: DieData): TraceSet[] {
    const sets = [...ownSets(data), this.further.get('estimate'), this.further.get('earlier'), this.measuredSet].filter(
      (set) => set !== undefined,
    );
    // A set that is left from before a port was added or removed cannot be drawn.
    return sets.filter(({ network }) => network.portNames.length === sets[0].network.portNames.length);
  }
}

function ownSets({ networks, report }: DieData): TraceSet[] {
  if (!networks) return [];
  const { layout, schematic, bare } = networks.judged ?? { ...networks, bare: undefined };
  const sets: TraceSet[] = [{ kind: 'layout', label: bare && 'packaged', network: layout, goals: report.goals }];
  if (bare) sets.push({ kind: 'bare', network: bare });
  return [...sets, { kind: 'schematic', network: schematic }];
}

function labelsOf(sets: TraceSet[]): string {
  return sets.map(labelOf).join();
}
