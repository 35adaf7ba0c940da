import type { SourceLocation } from '../../../base/errors.js';
import type { Design } from '../../../design/design.js';
import { layoutText } from '../../../document/file/write-layout.js';
import type { Placement } from '../../../geometry/transform.js';
import { dieSvg } from '../../../report/die-svg.js';
import { layoutTouchstone } from '../../../report/output-files.js';
import type { Report } from '../../../report/report.js';
import type { DesignSource } from '../../node/view-source.js';
import type { DieView } from '../die/die-view.js';
import { saveButtons } from '../die/save-buttons.js';
import { button, element, fill } from '../dom.js';
import { type Failure, failureOf } from '../failure.js';
import type { BuiltDie } from '../page-data.js';
import { splitter } from '../splitter.js';
import type { BuildOutcome } from './build-worker.js';
import { Builder } from './builder.js';
import { fieldsOf, withField, withPin } from './design-edits.js';
import { DesignFile } from './design-file.js';
import { Pinning } from './pinning.js';
import { RunBar } from './run-bar.js';
import { ValuesForm } from './values-form.js';

type Stage = Report['stage'];

/** A pause in typing this long starts a build. */
const TYPING_PAUSE_MS = 80;
const WORDS: Readonly<Record<Stage, { doing: string; done: string }>> = {
  draft: { doing: 'Drawing', done: 'Drawn and checked' },
  extracted: { doing: 'Extracting', done: 'Extracted' },
  tuned: { doing: 'Tuning', done: 'Tuned' },
};

/** A design's text beside its die. Each edit draws a draft; extraction and tuning run on request. */
export class Workbench {
  readonly file: DesignFile;
  private readonly form = new ValuesForm((path, written) => this.edit((text) => withField(text, path, written), true));
  private readonly runBar = new RunBar({
    extract: () => this.build('extracted'),
    tune: () => this.build('tuned'),
    cancel: () => this.cancel(),
  });
  private readonly notice = element('div', { class: 'notice bad', role: 'alert', hidden: true });
  private readonly saves = element('fieldset', { class: 'saves' });
  /** Two workers, so that cancelling a slow stage keeps the drafter's memory of the floorplan. */
  private readonly drafter: Builder;
  private readonly solver: Builder;
  /** Pins written since the picture was drawn, so that quick steps add up. */
  private readonly newPins = new Map<string, Placement | undefined>();
  private design?: Design;
  private pause?: ReturnType<typeof setTimeout>;
  /** Counts requests and edits: an answer counts only if nothing has happened since it was asked for. */
  private serial = 0;
  private awaited?: Stage;
  private shownSource = '';

  constructor(
    readonly view: DieView,
    source: DesignSource,
    workerUrl: string,
  ) {
    this.drafter = new Builder(workerUrl);
    this.solver = new Builder(workerUrl);
    this.file = new DesignFile(source, () => this.textChanged());
    if (view.data) this.shownSource = JSON.stringify(source);
    this.build('draft');
    this.layOut();
    this.form.show(this.file.isYaml ? fieldsOf(this.file.editor.text) : undefined);
    this.view.onSelect = ({ kind, name }) => {
      const line = kind === 'part' && this.lineOf(this.design?.components.find((part) => part.name === name)?.source);
      if (line) this.file.editor.reveal(line);
    };
    if (this.file.isYaml) this.allowPinning();
    document.addEventListener('keydown', (event) => this.controlKey(event));
  }

  reload(source: DesignSource): void {
    const before = this.file.source();
    this.file.reload(source);
    if (JSON.stringify(before) !== JSON.stringify(this.file.source())) this.textChanged();
  }

  private layOut(): void {
    const { file, view } = this;
    const tools = element(
      'div',
      { class: 'toolbar' },
      file.title,
      button('Undo', () => file.editor.undo(), { title: 'Undo (Ctrl+Z)' }),
      button('Save design', () => file.save(), { title: 'Download the design, with its comments (Ctrl+S)' }),
    );
    const pane = element(
      'aside',
      { class: 'bench' },
      tools,
      file.banner,
      this.form.node,
      file.editor.node,
      this.runBar.node,
    );
    view.body.prepend(pane, splitter(pane, 'left'));
    view.stage.over.append(this.notice);
    view.actions.push(this.saves);
    if (!view.data) fill(view.heading, element('h1', {}, file.source().file));
  }

  private allowPinning(): void {
    const pinning = new Pinning(this.view, {
      pinOf: (part) => this.newPins.get(part),
      isPinned: (part) => {
        const pair = this.design?.symmetry.find((names) => names.includes(part)) ?? [part];
        return this.design?.components.some(({ name, at }) => at && pair.includes(name)) ?? false;
      },
      pin: (part, placement) => {
        this.newPins.set(part, placement);
        this.edit((text) => withPin(text, this.design ?? { symmetry: [] }, part, placement));
      },
    });
    this.view.editing = pinning;
    this.view.shortcuts.push(...pinning.shortcuts());
  }

  private controlKey(event: KeyboardEvent): void {
    if (event.defaultPrevented || !(event.ctrlKey || event.metaKey) || !this.view.body.isConnected) return;
    const key = event.key.toLowerCase();
    if (key === 's') this.file.save();
    else if (key === 'z' && !event.shiftKey) this.file.editor.undo();
    else if (key === 'z' || key === 'y') this.file.editor.redo();
    else return;
    event.preventDefault();
  }

  private edit(change: (text: string) => string, typed = false): void {
    const before = this.file.editor.text;
    try {
      this.file.editor.replace(change(before), typed);
    } catch (error) {
      this.showFailure(failureOf(error));
    }
    if (this.file.editor.text === before) this.view.picture.hideGhost();
  }

  private textChanged(): void {
    this.serial++;
    this.solver.cancel();
    this.showBusy('draft');
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.build('draft'), TYPING_PAUSE_MS);
    if (this.file.isYaml) this.form.show(fieldsOf(this.file.editor.text));
  }

  private build(stage: Stage): void {
    clearTimeout(this.pause);
    const serial = ++this.serial;
    const startedMs = performance.now();
    const isDraft = stage === 'draft';
    const source = this.file.source();
    this.showBusy(stage);
    (isDraft ? this.drafter : this.solver).run({
      request: { source, stage },
      onNews: (news) => {
        const isLatest = serial === this.serial;
        // An overtaken draft is still shown, so that the picture moves while a value is stepped.
        if (news.kind === 'drawn' && (isLatest || this.awaited === 'draft')) this.view.preview(news.layout, news.pdk);
        if (news.kind === 'progress' && isLatest) this.runBar.showBusy(news.progress, isDraft);
      },
      onOutcome: (outcome) => {
        if (serial !== this.serial) return;
        if (outcome.kind === 'built') this.shownSource = JSON.stringify(source);
        this.finish(outcome, `${WORDS[stage].done} in ${((performance.now() - startedMs) / 1e3).toFixed(2)} s`);
      },
    });
  }

  private showBusy(stage: Stage): void {
    this.awaited = stage;
    this.runBar.showBusy({ message: `${WORDS[stage].doing}…`, fraction: 0 }, stage === 'draft');
    // A mask that is not of the text and the picture on the screen must not be saved as if it were.
    this.saves.disabled = true;
    this.view.setStale(this.isStale());
  }

  private cancel(): void {
    clearTimeout(this.pause);
    this.serial++;
    this.drafter.cancel();
    this.solver.cancel();
    this.endRun('Cancelled');
    if (this.isStale()) this.showNotice('Cancelled before the last edit was drawn.');
  }

  private finish(outcome: BuildOutcome, success: string): void {
    if (outcome.kind === 'failed') {
      this.showFailure(outcome.failure);
      this.endRun('Not built');
      return;
    }
    const { die, design } = outcome;
    this.design = design;
    this.view.setStale(false);
    this.view.show(die);
    this.notice.hidden = true;
    this.file.editor.markFault();
    this.offerFiles(die);
    this.endRun(success);
    if (die.networks) this.view.tabs.open('S-parameters');
  }

  private endRun(message: string): void {
    this.awaited = undefined;
    this.newPins.clear();
    this.view.dropPreview();
    this.saves.disabled = this.isStale();
    this.view.setStale(this.isStale());
    this.runBar.showIdle(message, (this.design?.goals.length ?? 0) > 0);
  }

  private isStale(): boolean {
    return this.shownSource !== JSON.stringify(this.file.source());
  }

  /** Undefined for a place in another file. */
  private lineOf(location?: SourceLocation): number | undefined {
    return location?.file === this.file.source().file ? location.line : undefined;
  }

  private showFailure({ reason, message = reason, location }: Failure): void {
    const line = this.lineOf(location);
    this.file.editor.markFault(line === undefined ? undefined : { line, reason });
    this.showNotice(location?.file === this.file.source().file ? reason : message, line);
  }

  private showNotice(text: string, line?: number): void {
    const link = line !== undefined && button(`Line ${line}:`, () => this.file.editor.goTo(line), { class: 'link' });
    fill(
      this.notice,
      link,
      ` ${text}`,
      this.view.data && element('div', { class: 'note' }, 'The last good layout is shown.'),
    );
    this.notice.hidden = false;
  }

  private offerFiles(die: BuiltDie): void {
    const { layout, pdk, report, networks, saved } = die;
    const files = {
      layout: saved && (() => layoutText(saved)),
      svg: () => dieSvg(layout, pdk, report.checks),
      touchstone: networks && (() => layoutTouchstone(report, networks.layout)),
    };
    fill(this.saves, saveButtons(die, files));
  }
}
