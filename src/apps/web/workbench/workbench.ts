import type { SourceLocation } from '../../../base/errors.js';
import type { Design } from '../../../design/design.js';
import { withCommentsOf } from '../../../document/file/keep-comments.js';
import { layoutText } from '../../../document/file/write-layout.js';
import { isSaved, type SavedDesign } from '../../../document/saved.js';
import type { Placement } from '../../../geometry/transform.js';
import { dieSvg } from '../../../report/die-svg.js';
import { layoutTouchstone, outputStem } from '../../../report/output-files.js';
import type { Report } from '../../../report/report.js';
import type { DesignSource } from '../../node/view-source.js';
import type { DieView } from '../die/die-view.js';
import { saveButtons } from '../die/save-buttons.js';
import { button, element, fill } from '../dom.js';
import { type Failure, failureOf } from '../failure.js';
import type { BuiltDie } from '../page-data.js';
import { splitter } from '../splitter.js';
import { Background, type Drawn } from './background.js';
import { BenchFiles } from './bench-files.js';
import type { BuildOutcome } from './build-worker.js';
import { Builder } from './builder.js';
import { fieldsOf, lineOfPart, withField, withPin } from './design-edits.js';
import type { SaveToDisk } from './design-file.js';
import { DieEditing } from './die-editing.js';
import {
  type DieEdit,
  editedDie,
  editedPlacement,
  joinedEdits,
  type PlacementEdit,
  type SavedDie,
  type ValueEdit,
  withValue,
} from './die-edits.js';
import { RunBar } from './run-bar.js';
import { Sliders } from './sliders.js';
import { Traces } from './traces.js';
import { ValuesForm } from './values-form.js';
import { topMapOf } from './yaml-edit.js';

type Stage = Report['stage'];

/** A pause in typing this long starts a build. */
const TYPING_PAUSE_MS = 80;
/** So many dies are remembered, so that undo and redo need no build. */
const MOST_KNOWN = 16;
/** Beyond these, as when a key is held down, edits that wait are joined. */
const MOST_WAITING_EDITS = 4;
const WORDS: Readonly<Record<Stage, { doing: string; done: string }>> = {
  draft: { doing: 'Drawing', done: 'Drawn and checked' },
  extracted: { doing: 'Extracting', done: 'Extracted' },
  tuned: { doing: 'Tuning', done: 'Tuned' },
};

/**
 * A text beside its die. Each edit of a design draws a new draft. A saved die, which is what tuning leaves, changes
 * only where it is edited, and an edit in the picture reaches the text only once it has passed the checks.
 */
export class Workbench {
  readonly files: BenchFiles;
  private readonly form = new ValuesForm((path, written) =>
    this.editText((text) => withField(text, path, written), true),
  );
  private readonly sliders = new Sliders({
    preview: (edit) => this.preview(edit),
    commit: (edit) => this.edit(edit),
    complain: (error) => this.refuse(failureOf(error).reason),
  });
  private readonly runBar = new RunBar({
    extract: () => this.afterEdits(() => this.build('extracted')),
    tune: () => this.afterEdits(() => this.build('tuned')),
    cancel: () => this.cancel(),
    redraw: () => this.build('draft'),
  });
  private readonly saves = element('fieldset', { class: 'saves' });
  private readonly editing: DieEditing;
  private readonly traces: Traces;
  /** Two workers, so that a slow stage neither holds up a draft nor, when cancelled, takes the drafter's memory along. */
  private readonly drafter: Builder;
  private readonly solver: Builder;
  private readonly background: Background;
  /** By the key of their source. */
  private readonly known = new Map<string, Drawn>();
  /** Pins written since the picture was drawn, so that quick steps add up. */
  private readonly newPins = new Map<string, Placement | undefined>();
  /** Of a saved die, and not yet in its text. The first is being drawn, unless the text itself still is. */
  private edits: DieEdit[] = [];
  private heldSlider?: ValueEdit;
  private deferred: (() => void)[] = [];
  private shown?: Drawn;
  /** Of the present source, and of the one that the shown die is from. */
  private key: string;
  private shownKey = '';
  /** Why the present source cannot be drawn. */
  private fault?: Failure;
  private pause?: ReturnType<typeof setTimeout>;
  /** Counts requests and edits: an answer counts only if nothing has happened since it was asked for. */
  private serial = 0;
  private awaited?: Stage;
  private isWriting = false;

  constructor(
    readonly view: DieView,
    source: DesignSource,
    workerUrl: string,
    saveToDisk: SaveToDisk,
  ) {
    this.drafter = new Builder(workerUrl);
    this.solver = new Builder(workerUrl);
    this.traces = new Traces(view.plots);
    this.background = new Background(this.solver, this.runBar, (drawn) => this.showResults(drawn));
    this.files = new BenchFiles(source, {
      changed: () => this.sourceChanged(),
      keep: () => this.afterEdits(() => this.keep()),
      undo: () => this.undo(),
      afterEdits: (act) => this.afterEdits(act, false),
      saveToDisk,
    });
    this.editing = new DieEditing(view, {
      savedDie: () => this.savedDie(),
      edit: (edit) => this.edit(edit),
      isPinned: (part) => this.isPinned(part),
      setPinned: (part, pinned) => (pinned ? this.edit({ kind: 'place', part, origin: {} }) : this.pin(part)),
    });
    this.key = this.files.key();
    if (view.data) this.shownKey = this.key;
    this.build('draft');
    this.layOut();
    this.showValues();
    document.addEventListener('keydown', (event) => this.controlKey(event));
  }

  reload(source: DesignSource): void {
    this.files.opened.reload(source);
    this.sourceChanged();
  }

  private layOut(): void {
    const { files, view } = this;
    const pane = element(
      'aside',
      { class: 'bench' },
      ...files.toolbars,
      files.opened.banner,
      files.banner,
      this.form.node,
      this.sliders.node,
      files.editors,
      this.runBar.node,
    );
    view.body.prepend(pane, splitter(pane, 'left'));
    view.actions.push(this.saves);
    view.editing = this.editing;
    view.shortcuts.push(...this.editing.shortcuts());
    view.openLayout = (file) =>
      files.open(file).catch((error) => {
        const { reason, message = reason } = failureOf(error);
        view.say(message);
      });
    view.onSelect = ({ kind, name }) => {
      const stated = this.shown?.design.components.find((part) => part.name === name)?.source;
      const line = kind === 'part' && (lineOfPart(files.editor.text, name) ?? this.lineOf(stated));
      if (line && !this.fault) files.editor.reveal(line);
    };
    if (!view.data) fill(view.heading, element('h1', {}, files.source().file));
  }

  private controlKey(event: KeyboardEvent): void {
    if (event.defaultPrevented || !(event.ctrlKey || event.metaKey) || !this.view.body.isConnected) return;
    const key = event.key.toLowerCase();
    if (key === 's') this.files.save();
    else if (key === 'z' && !event.shiftKey) this.undo();
    else if (key === 'z' || key === 'y') this.files.visible.redo();
    else return;
    event.preventDefault();
  }

  private undo(): void {
    if (this.edits.length === 0) this.files.visible.undo();
    else if (this.edits.length > 1 || this.isStale()) this.dropEdits(this.edits.length - 1);
    else {
      this.serial++;
      this.dropEdits();
      this.endRun('Undone');
    }
  }

  /** A save waits only for edits in the picture. What needs the die waits for a typed edit of a saved one too. */
  private afterEdits(act: () => void, needsDie = true): void {
    if (this.edits.length > 0 || (needsDie && this.files.isLayout && this.awaited === 'draft')) this.deferred.push(act);
    else act();
  }

  private savedDie(): SavedDie | undefined {
    const { die, design } = this.shown ?? {};
    return this.files.isLayout && die?.saved && design && isSaved(design) ? { ...die, saved: die.saved } : undefined;
  }

  private isPinned(part: string): boolean {
    const { symmetry = [], components = [] } = this.shown?.design ?? {};
    const pair = symmetry.find((names) => names.includes(part)) ?? [part];
    return components.some(({ name, at }) => at && pair.includes(name));
  }

  private edit(edit: DieEdit): void {
    if (this.files.isLayout) this.editDie(edit);
    else if (edit.kind === 'place' || edit.kind === 'nudge' || edit.kind === 'turn' || edit.kind === 'mirror')
      this.editPin(edit);
    else this.refuse('a design is resized by its values. Press Keep die to resize a part where it stands.');
  }

  private editDie(edit: DieEdit): void {
    const last = this.edits.length > (edit.kind === 'value' ? 1 : MOST_WAITING_EDITS) ? this.edits.at(-1) : undefined;
    const joined = last && joinedEdits(last, edit);
    this.edits = joined ? this.edits.with(-1, joined) : [...this.edits, edit];
    this.showValues();
    if (this.awaited === 'draft') return;
    if (this.isStale() && !this.fault) this.build('draft');
    else this.drawNextEdit();
  }

  private editPin(edit: PlacementEdit): void {
    const { part } = edit;
    const drawn = this.view.picture.layout?.parts.find(({ name }) => name === part)?.placement;
    const placement = this.newPins.get(part) ?? drawn;
    if (placement) this.pin(part, editedPlacement(placement, edit));
  }

  /** With no placement, frees the part. */
  private pin(part: string, placement?: Placement): void {
    if (this.files.isLayout) return;
    if (!this.files.opened.isYaml) {
      this.refuse('a netlist cannot pin a part. Press Keep die to move it.');
      return;
    }
    this.newPins.set(part, placement);
    this.editText((text) => withPin(text, this.shown?.design ?? { symmetry: [] }, part, placement));
  }

  private editText(change: (text: string) => string, typed = false): void {
    const { editor } = this.files;
    const before = editor.text;
    try {
      editor.replace(change(before), typed);
    } catch (error) {
      this.newPins.clear();
      // The fault of a text that is not well formed is on its way, and is the one to show.
      if (this.fault || topMapOf(before)) this.refuse(failureOf(error).reason);
    }
    if (editor.text === before) this.view.picture.hideGhost();
  }

  private drawNextEdit(): void {
    const die = this.savedDie();
    if (!die || this.isStale()) {
      this.refuse('the text has not been drawn');
      return;
    }
    if (this.awaited) this.solver.cancel();
    const refused = ({ reason }: Failure): void => {
      // The build's words are for a file, in which a wire that was dragged would be a hand wire.
      const told = this.edits[0].kind === 'push' ? reason.replace('the hand wire', 'the wire') : reason;
      this.refuse(told.replace(', so nothing is written', ''));
      this.endRun('Not changed');
    };
    try {
      const { design, finish } = editedDie(die, this.edits[0]);
      this.run('draft', design, (outcome, success) => {
        if (outcome.kind === 'failed') return refused(outcome.failure);
        this.edits.shift();
        this.adopt({ ...outcome.die, saved: outcome.die.saved && finish(outcome.die.saved) }, success);
      });
    } catch (error) {
      this.serial++;
      refused(failureOf(error));
    }
  }

  /** Later edits counted on the one that failed, so they go too. A fault of the text comes before any other reason. */
  private refuse(reason: string): void {
    this.dropEdits();
    if (this.fault) this.showFault(this.fault, 'Nothing can be moved until this is mended.');
    else this.view.say(`Not done: ${reason}`, element('div', { class: 'note' }, 'The die is as it was.'));
  }

  private dropEdits(from = 0): void {
    const [first] = this.edits.splice(from);
    if (first) this.editing.forget(first);
    this.view.picture.hideGhost();
    this.showValues();
  }

  private preview(edit?: ValueEdit): void {
    if (edit && !this.view.tabs.isOpen('S-parameters')) this.view.tabs.open('S-parameters');
    if (edit && !this.traces.canEstimate) this.view.stage.hint.textContent = 'No estimate until the port model is made';
    this.heldSlider = edit;
    this.showValues();
  }

  private showValues(): void {
    const { isLayout, opened } = this.files;
    if (isLayout || !opened.isYaml) this.form.hide();
    else this.form.show(fieldsOf(opened.editor.text));
    const saved = this.savedDie()?.saved;
    const values = [...this.edits, this.heldSlider].filter((edit) => edit?.kind === 'value');
    const wanted = saved && values.reduce(withValue, saved);
    this.sliders.show(wanted);
    this.sliders.node.disabled = this.fault !== undefined;
    this.traces.want(wanted === saved ? undefined : wanted);
  }

  private sourceChanged(): void {
    const key = this.files.key();
    // A comment changes no die, but it may move the line of a fault.
    if (this.isWriting || (key === this.key && !this.fault)) {
      this.showValues();
      return;
    }
    this.key = key;
    this.serial++;
    this.deferred = [];
    if (this.awaited && this.awaited !== 'draft') this.solver.cancel();
    clearTimeout(this.pause);
    this.dropEdits();
    const known = this.known.get(key);
    if (known) {
      this.show(known, 'Drawn as before');
      return;
    }
    this.showBusy('draft');
    this.pause = setTimeout(() => this.build('draft'), TYPING_PAUSE_MS);
  }

  private build(stage: Stage): void {
    if (stage !== 'draft') this.solver.cancel();
    this.run(stage, undefined, (outcome, success) => {
      if (outcome.kind === 'built') {
        const { die, design } = outcome;
        if (stage === 'tuned' && die.saved) this.adopt(die, success, design);
        else this.show({ die, design }, success);
        if (die.networks) this.view.tabs.open('S-parameters');
        return;
      }
      // A text that can be drawn is not at fault because it cannot be tuned.
      if (stage === 'draft' || this.isStale()) this.fault = outcome.failure;
      this.showFault(outcome.failure);
      if (this.edits.length > 0) this.refuse(outcome.failure.reason);
      this.endRun('Not built');
    });
  }

  private run(
    stage: Stage,
    edited: SavedDesign | undefined,
    done: (outcome: BuildOutcome, success: string) => void,
  ): void {
    clearTimeout(this.pause);
    const serial = ++this.serial;
    const startedMs = performance.now();
    const isDraft = stage === 'draft';
    this.showBusy(stage);
    (isDraft ? this.drafter : this.solver).run({
      request: { source: this.files.source(), stage, edited },
      onNews: (news) => {
        const isLatest = serial === this.serial;
        // An overtaken draft is still shown, so that the picture moves while a value is stepped.
        const isOfUse = isLatest || (this.awaited === 'draft' && !this.files.isLayout);
        if (news.kind === 'drawn' && isOfUse) this.view.preview(news.layout, news.pdk);
        if (news.kind === 'progress' && isLatest) this.runBar.showBusy(news.progress, isDraft);
      },
      onOutcome: (outcome) => {
        if (serial !== this.serial || outcome.kind === 'modelled') return;
        done(outcome, `${WORDS[stage].done} in ${((performance.now() - startedMs) / 1e3).toFixed(2)} s`);
      },
    });
  }

  private showBusy(stage: Stage): void {
    this.awaited = stage;
    this.background.follow(undefined);
    this.runBar.showBusy({ message: `${WORDS[stage].doing}…`, fraction: 0 }, stage === 'draft');
    // A mask that is not of the text and the picture on the screen must not be saved as if it were.
    this.saves.disabled = true;
    this.view.setStale(this.isStale());
  }

  private cancel(): void {
    clearTimeout(this.pause);
    this.serial++;
    this.deferred = [];
    this.drafter.cancel();
    this.solver.cancel();
    this.dropEdits();
    this.endRun('Cancelled');
    if (this.isStale()) this.view.say('Cancelled before the last edit was drawn. Press Redraw to draw it.');
  }

  private keep(): void {
    if (this.awaited === 'draft') this.deferred.push(() => this.keep());
    else if (this.awaited) this.view.say('Wait for the run to end, or cancel it.');
    else if (this.shown && !this.isStale()) this.adopt(this.shown.die, 'Kept');
    else if (!this.fault) this.view.say('The text has not been drawn. Press Redraw first.');
  }

  /** Makes a die the one that is worked on, by writing its layout file. `from` is what the present text says. */
  private adopt(die: BuiltDie, message: string, from = this.shown?.design): void {
    if (!die.saved) return;
    this.isWriting = true;
    try {
      this.files.writeLayout(this.layoutTextOf(die.saved, from), `${die.report.name}.layout.yaml`);
    } finally {
      this.isWriting = false;
    }
    this.key = this.files.key();
    this.show({ die, design: die.saved }, message);
  }

  /** With the comments of the present text, if that is a layout file. */
  private layoutTextOf(saved: SavedDesign, from?: Design): string {
    const [written, text] = [this.files.editor.text, layoutText(saved)];
    if (!from || !isSaved(from)) return text;
    const respelt = layoutText(from);
    if (respelt === text) return written;
    return respelt === written ? text : withCommentsOf(written, respelt, text);
  }

  private show(drawn: Drawn, message: string): void {
    [this.shown, this.shownKey, this.fault] = [drawn, this.key, undefined];
    this.known.delete(this.key);
    this.known.set(this.key, drawn);
    for (const old of [...this.known.keys()].slice(0, -MOST_KNOWN)) this.known.delete(old);
    this.view.setStale(false);
    this.view.say();
    this.view.show(drawn.die);
    this.files.editor.markFault();
    this.showResults(drawn);
    this.endRun(message);
  }

  /** All that extraction adds to a die. */
  private showResults(drawn: Drawn): void {
    if (drawn !== this.shown) return;
    const { die, design, model } = drawn;
    const { layout, pdk, report, networks, saved } = die;
    this.traces.show(die, model);
    if (this.view.data !== die) this.view.showResults(die);
    this.files.layoutName = `${outputStem(report)}.layout.yaml`;
    const layoutFile = (of: SavedDesign): string => {
      this.files.noteDownload();
      return this.layoutTextOf(of, design);
    };
    const files = {
      layout: saved && (() => layoutFile(saved)),
      svg: () => dieSvg(layout, pdk, report.checks),
      touchstone: networks && (() => layoutTouchstone(report, networks.layout)),
    };
    fill(this.saves, saveButtons(die, files));
  }

  private endRun(message: string): void {
    const isStale = this.isStale();
    this.awaited = undefined;
    this.newPins.clear();
    this.view.dropPreview();
    if (this.edits.length > 0 && this.savedDie() && !isStale) {
      this.showValues();
      this.drawNextEdit();
      return;
    }
    this.dropEdits();
    this.saves.disabled = isStale;
    this.view.setStale(isStale);
    const hasGoals = (this.shown?.design.goals.length ?? 0) > 0;
    this.runBar.showIdle(message, { hasGoals, isLayout: this.files.isLayout, canRedraw: isStale || !this.shown });
    this.background.follow(isStale || !this.savedDie() ? undefined : this.shown, this.files.source());
    for (const act of this.deferred.splice(0)) act();
  }

  private isStale(): boolean {
    return this.shownKey !== this.key;
  }

  /** Undefined for a place in another file. */
  private lineOf(location?: SourceLocation): number | undefined {
    return location?.file === this.files.source().file ? location.line : undefined;
  }

  private showFault({ reason, message = reason, location }: Failure, note?: string): void {
    const { files, view } = this;
    const line = this.lineOf(location);
    const goTo = (to: number): void => {
      files.showDrawnText();
      files.editor.goTo(to);
    };
    files.editor.markFault(line === undefined ? undefined : { line, reason });
    view.say(
      line !== undefined && button(`Line ${line}:`, () => goTo(line), { class: 'link' }),
      ` ${location?.file === files.source().file ? reason : message}`,
      view.data && element('div', { class: 'note' }, 'The last good layout is shown. ', note),
    );
  }
}
