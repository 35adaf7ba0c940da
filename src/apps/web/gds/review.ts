import { IpdError } from '../../../base/errors.js';
import { decodeText, type TextFile } from '../../../input/text.js';
import type { Pdk } from '../../../pdk/pdk.js';
import { counted } from '../../../report/numbers.js';
import { printable } from '../../../report/printable.js';
import { entryText } from '../../../report/table.js';
import { button, type Child, element, fill, noteNode } from '../dom.js';
import type { CheckInputs, Process } from './check-job.js';
import { mainFile } from './dropped-files.js';
import type { BinaryFile, Job } from './job-worker.js';
import type { Findings, MarkGroup, Outcome } from './marks.js';
import { JobRunner } from './workers.js';

/** Put in by the bundling script. */
declare const BUILT_IN_PDK_NAMES: string[];

/** The process of a page, and whether the user named it with `--pdk`. */
export interface PagePdk {
  pdk: Pdk;
  isChosen: boolean;
}

type Kind = 'check' | 'report' | 'diff';

const LABELS: Readonly<Record<Kind, string>> = { check: 'DRC', report: 'Report', diff: 'Masks' };

/** What a GDSII file is checked with and compared to, and what came of it. Each change of an input runs its job again. */
export class Review {
  readonly node = element('div', { class: 'review' });
  process?: Process;
  private layout?: BinaryFile;
  private readonly companions: { report?: BinaryFile; diff?: BinaryFile } = {};
  private design?: CheckInputs['design'];
  private dropped: TextFile[] = [];
  /** The name of a built-in process or of a dropped file. It goes before `--pdk`. */
  private choice = '';
  private readonly pdkNames = new Set(BUILT_IN_PDK_NAMES);
  private readonly chooser = element('select', { 'aria-label': 'Process' });
  private readonly summary = element('div', { 'aria-live': 'polite' });
  private readonly runners = { check: new JobRunner(), report: new JobRunner(), diff: new JobRunner() };
  private readonly findings: Partial<Record<Kind, Findings>> = {};
  private refusals: string[] = [];
  private isReportStale = false;

  constructor(
    private page: PagePdk,
    private readonly onChange: () => void,
    tools: Child[],
  ) {
    this.process = page.isChosen ? { pdk: page.pdk, origin: 'chosen' } : undefined;
    this.chooser.addEventListener('change', () => {
      this.choice = this.chooser.value;
      this.run('check');
    });
    // Letters pick a process here.
    this.chooser.addEventListener('keydown', (event) => event.stopPropagation());
    fill(
      this.node,
      element('p', { class: 'links' }, element('label', {}, 'Process ', this.chooser), ...tools),
      this.summary,
    );
  }

  get groups(): MarkGroup[] {
    return this.all().flatMap(({ groups }) => groups);
  }

  get hasLayout(): boolean {
    return this.layout !== undefined;
  }

  get isComparing(): boolean {
    return (this.findings.diff?.groups.length ?? 0) > 0;
  }

  /** Whether the design names a file, as it may a port's Touchstone file. */
  needs(file: string): boolean {
    return this.design?.text.includes(file) ?? false;
  }

  /** Without a layout nothing is checked, and no earlier verdict stands. */
  setLayout(layout: BinaryFile | undefined): void {
    this.layout = layout;
    for (const kind of ['check', 'report', 'diff'] as const) this.run(kind);
  }

  /** For when the layout has changed and its report has not. */
  doubtReport(): void {
    this.isReportStale = this.companions.report !== undefined;
  }

  setCompanion(kind: 'report' | 'diff', file: BinaryFile | undefined): void {
    this.companions[kind] = file;
    if (kind === 'report') this.isReportStale = false;
    this.run(kind);
  }

  setServed(page: PagePdk, design: CheckInputs['design']): void {
    this.page = page;
    if (design) this.design = design;
    this.run('check');
  }

  /** Designs, PDKs and the files that they name. `refusals` say why other files could not be read at all. */
  addTexts(files: BinaryFile[], refusals: string[]): void {
    this.refusals = refusals;
    const fresh = files.flatMap(({ file, bytes }) => {
      try {
        return [{ file, text: decodeText(bytes, file) }];
      } catch (error) {
        if (!(error instanceof IpdError)) throw error;
        this.refusals.push(error.message);
        return [];
      }
    });
    this.dropped = [...fresh, ...this.dropped.filter((old) => !fresh.some(({ file }) => file === old.file))];
    this.design = mainFile('design', fresh, this.dropped) ?? this.design;
    this.choice = mainFile('pdk', fresh, this.dropped)?.file ?? this.choice;
    if (this.choice) this.pdkNames.add(this.choice);
    if (fresh.length > 0 && !this.design && !this.choice)
      this.refusals.push(`${fresh[0].file} is used only if a design names it: drop that too.`);
    if (fresh.length > 0) this.run('check');
    else this.changed();
  }

  chips(open: () => void): Child[] {
    const warnings = this.warnings();
    const chip = (text: string, tone: string, title?: string): Child =>
      button(printable(text), open, { class: `chip ${tone}`, title });
    return [
      !this.layout && chip('Not checked', 'caution'),
      ...this.outcomes().map(({ label, entry, detail }) => chip(`${label} ${entryText(entry)}`, toneOf(entry), detail)),
      this.process &&
        chip(
          `${this.process.pdk.name}${this.process.origin === 'guessed' ? ', guessed' : ''}`,
          this.process.origin === 'guessed' ? 'caution' : '',
          'The process',
        ),
      warnings.length > 0 && chip(counted(warnings.length, 'warning'), 'caution', warnings.join('\n')),
    ];
  }

  private all(): Findings[] {
    return [this.findings.check, this.findings.report, this.findings.diff].filter((found) => found !== undefined);
  }

  private outcomes(): Outcome[] {
    return this.all().flatMap(({ outcomes }) => outcomes);
  }

  private warnings(): string[] {
    const stale =
      this.isReportStale && this.findings.report
        ? [`The layout has changed since ${this.companions.report?.file} was read.`]
        : [];
    return [...this.refusals, ...stale, ...this.all().flatMap(({ warnings }) => warnings)];
  }

  private jobFor(kind: Kind): Job | undefined {
    const {
      layout,
      page,
      design,
      dropped,
      companions: { report, diff: other },
    } = this;
    if (!layout) return undefined;
    if (kind === 'report') return report && { kind, layout, report };
    if (kind === 'diff') return other && { kind, layout, other, pdk: this.process?.pdk };
    const chosen = this.choice || (page.isChosen ? page.pdk : undefined);
    return { kind, layout, inputs: { pagePdk: page.pdk, chosen, design, dropped } };
  }

  private run(kind: Kind): void {
    const job = this.jobFor(kind);
    const only = (entry: Outcome['entry'], detail?: string): Findings => ({
      outcomes: [{ label: LABELS[kind], entry, detail }],
      warnings: [],
      groups: [],
    });
    this.runners[kind].stop();
    this.findings[kind] = job && only('under way…');
    this.changed();
    if (!job) return;
    this.runners[kind].start(job, (reply) => {
      if (reply.kind === 'process') {
        const isRenamed = reply.process?.pdk.name !== this.process?.pdk.name;
        this.process = reply.process;
        // The differences are listed by the names of their layers.
        if (isRenamed) this.run('diff');
      } else if (reply.kind === 'found') this.findings[kind] = reply.findings;
      else if (reply.kind === 'failed') {
        const text = { check: 'not run', report: 'not read', diff: 'not compared' }[kind];
        this.findings[kind] = only({ text, tone: 'bad' }, reply.failure.message ?? reply.failure.reason);
      }
      this.changed();
    });
  }

  private changed(): void {
    const { process, page, choice } = this;
    const origin = process?.origin === 'design' ? 'of the design' : 'guessed';
    const automatic = process && !choice ? `${process.pdk.name} (${origin})` : 'Automatic';
    const options = [
      ['', page.isChosen ? `${page.pdk.name} (--pdk)` : automatic],
      ...[...this.pdkNames].map((name) => [name, name]),
    ];
    fill(
      this.chooser,
      ...options.map(([value, text]) => element('option', { value, selected: value === choice }, printable(text))),
    );
    const rows = this.outcomes().flatMap(({ label, entry, detail }) => {
      const kind = (['report', 'diff'] as const).find((it) => LABELS[it] === label);
      return [
        element('dt', {}, label),
        element(
          'dd',
          {},
          element('span', { class: toneOf(entry) }, printable(entryText(entry))),
          detail && element('span', { class: 'note' }, ` ${printable(detail)} `),
          kind && button('Close', () => this.setCompanion(kind, undefined), { class: 'link' }),
        ),
      ];
    });
    fill(
      this.summary,
      this.layout ? element('dl', {}, ...rows) : noteNode('Nothing was checked: the file has not been read.'),
      ...this.warnings().map((text) => element('p', { class: 'note caution' }, printable(text))),
    );
    this.onChange();
  }
}

/** What is neither a pass nor a fault calls for a look. */
function toneOf(entry: Outcome['entry']): string {
  return typeof entry === 'string' ? 'caution' : entry.tone;
}
