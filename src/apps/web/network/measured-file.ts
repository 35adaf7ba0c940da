import { InputError } from '../../../base/errors.js';
import type { Surroundings } from '../../../circuit/embedding.js';
import { judgeMeasurement, type Measurement } from '../../../circuit/measured.js';
import { hasPackage } from '../../../design/specification.js';
import type { Networks } from '../../../flow/result.js';
import { refuseOversizedText } from '../../../input/limits.js';
import { decodeText } from '../../../input/text.js';
import { comparedGoals, describeMeasurement, measuredOutcome, whyNotJudged } from '../../../report/measured-text.js';
import { goalOfResult } from '../../../report/plot-goals.js';
import { printable } from '../../../report/printable.js';
import { entryText } from '../../../report/table.js';
import { readTouchstone } from '../../../rf/read-touchstone.js';
import { button, type Child, chooseFile, element, noteNode } from '../dom.js';
import { failureOf } from '../failure.js';
import type { DieData } from '../page-data.js';
import type { TraceSet } from './curves.js';

/** A Touchstone file that the user has laid over the plots, and what they have said about it. It outlasts one layout. */
export class MeasuredFile {
  private file?: { name: string; text: string };
  private measurement?: Measurement;
  private fault?: string;

  constructor(private readonly onChange: () => void) {}

  async open(file: File): Promise<void> {
    this.clear();
    try {
      refuseOversizedText(file.size, file.name);
      const buffer = await file.arrayBuffer().catch(() => {
        throw new InputError('this is not a file that can be read', { file: file.name });
      });
      this.file = { name: file.name, text: decodeText(new Uint8Array(buffer), file.name) };
    } catch (error) {
      this.fault = messageOf(error);
    }
    this.onChange();
  }

  /** The controls and the verdict, and the traces if the file can be used with this die. */
  beside(data: DieData): { nodes: Child[]; set?: TraceSet } {
    const remove = (): void => {
      this.clear();
      this.onChange();
    };
    const buttons = element(
      'div',
      { class: 'group' },
      button('Measured…', () => chooseFile((file) => this.open(file)), {
        title: 'Lay a Touchstone file over the plots. You can also drop one on the page.',
      }),
      (this.file || this.fault) && button('Remove', remove),
    );
    const refused = (text: string): { nodes: Child[] } => ({
      nodes: [buttons, element('p', { class: 'bad', role: 'alert' }, printable(text))],
    });
    if (!this.file) return this.fault ? refused(this.fault) : { nodes: [buttons] };
    if (!data.networks) return { nodes: [buttons, noteNode(`${this.file.name} is shown once the die is extracted.`)] };
    try {
      const { nodes, set } = this.judge(this.file, data, data.networks);
      return { nodes: [buttons, ...nodes], set };
    } catch (error) {
      return refused(messageOf(error));
    }
  }

  private clear(): void {
    this.file = this.measurement = this.fault = undefined;
  }

  private judge(
    { name: file, text }: { name: string; text: string },
    data: DieData,
    networks: Networks,
  ): { nodes: Child[]; set: TraceSet } {
    const { report } = data;
    const { portNames } = networks.layout;
    const design = surroundingsOf(data, networks);
    if (!this.measurement?.ports.every((port) => port < portNames.length)) {
      const table = readTouchstone({ text, file }, portNames.length, { orFewer: true });
      const ports = [...Array(Math.sqrt(table.s[0].length)).keys()];
      this.measurement = { file, table, ports, isPackaged: /\bpackaged\b/i.test(file) };
    }
    const { measurement } = this;
    const rows = report.goals.map((goal) => goalOfResult(goal, portNames.length, report.differential));
    const judged = judgeMeasurement(measurement, design, networks, rows, report.frequenciesHz);
    const goals = comparedGoals(report.goals, judged);
    const outcome = measuredOutcome(goals);
    const notes = [describeMeasurement(measurement, portNames), ...judged.notes, ...whyNotJudged(goals)];
    return {
      nodes: [
        element('div', { class: 'links' }, ...this.choices(measurement, design)),
        goals.length > 0 && element('p', { class: typeof outcome !== 'string' && outcome.tone }, entryText(outcome)),
        noteNode(printable(notes.join(' '))),
      ],
      set: {
        kind: 'measured',
        label: judged.lacksPackage ? 'measured bare' : undefined,
        network: judged.network,
        goals: goals.map(({ measured }) => measured),
      },
    };
  }

  private choices(measurement: Measurement, design: Surroundings): Child[] {
    const { ports, isPackaged } = measurement;
    const names = design.ports.map(({ name }) => printable(name));
    const choice = (label: string, options: string[], chosen: number, choose: (index: number) => void): Child => {
      const items = options.map((text, index) => element('option', { selected: index === chosen }, text));
      const select = element('select', { 'aria-label': label }, ...items);
      select.addEventListener('change', () => {
        choose(select.selectedIndex);
        this.onChange();
        document.querySelector<HTMLElement>(`select[aria-label="${label}"]`)?.focus();
      });
      return element('label', {}, `${label} `, select);
    };
    return [
      ...ports.map((port, index) =>
        choice(`Port ${index + 1}`, names, port, (chosen) => {
          measurement.ports = ports.map((other) => (other === port ? chosen : other === chosen ? port : other));
        }),
      ),
      hasPackage(design) &&
        choice('Die', ['bare', 'packaged'], Number(isPackaged), (chosen) => {
          measurement.isPackaged = chosen === 1;
        }),
    ];
  }
}

function surroundingsOf({ saved, surroundings = saved, report }: DieData, { layout }: Networks): Surroundings {
  if (surroundings) return surroundings;
  if (report.judgedWith) throw new InputError("this page lacks the design's package and terminations: use ipd compare");
  const ports = layout.portNames.map((name) => ({ name }));
  return { impedanceOhm: layout.impedanceOhm, ports, differential: report.differential };
}

function messageOf(error: unknown): string {
  const { message, reason } = failureOf(error);
  return message ?? reason;
}
