import { defaultKeymap, history, historyKeymap, isolateHistory, redo, undo } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { type ChangeSpec, StateEffect, StateField, Transaction } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { element } from '../dom.js';
import { hunksBetween } from './line-diff.js';

const setMarks = StateEffect.define<DecorationSet>();

const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (value, { effects, changes }) =>
    effects.findLast((effect) => effect.is(setMarks))?.value ?? value.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

const HIGHLIGHTS = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--faint)', fontStyle: 'italic' },
  { tag: tags.propertyName, color: 'var(--accent)' },
  { tag: [tags.punctuation, tags.bracket], color: 'var(--faint)' },
]);

/** Changes only the stretches that differ, so that a cursor between two of them stays where it is. */
export function changesBetween(older: string, newer: string): ChangeSpec[] {
  const lines = older.split('\n');
  const starts = [0];
  for (const line of lines) starts.push(starts[starts.length - 1] + line.length + 1);
  const hunks = hunksBetween(lines, newer.split('\n'));
  // The last line has no line break, so the changes that reach it are taken as one.
  let tail = lines.length;
  while (hunks.at(-1)?.end === tail) tail = hunks.pop()?.start ?? tail;
  const changes = hunks.map(({ start, end, lines: added }) => ({
    from: starts[start],
    to: starts[end],
    insert: added.map((line) => `${line}\n`).join(''),
  }));
  const growth = changes.reduce((sum, { from, to, insert }) => sum + insert.length - (to - from), 0);
  const from = Math.max(starts[tail] - 1, 0);
  return [...changes, { from, to: older.length, insert: newer.slice(from + growth) }].map(({ from, to, insert }) => {
    const most = Math.min(to - from, insert.length);
    let [head, foot] = [0, 0];
    while (head < most && older[from + head] === insert[head]) head++;
    while (head + foot < most && older[to - 1 - foot] === insert[insert.length - 1 - foot]) foot++;
    return { from: from + head, to: to - foot, insert: insert.slice(head, insert.length - foot) };
  });
}

/** The text of a design or a layout file. Every change, from the form or a drag too, goes through here and so can be undone. */
export class Editor {
  readonly node = element('div', { class: 'editor' });
  /** Outside the editable text: beside a widget there, Chromium takes a typed key for the line break's replacement. */
  private readonly message = element('div', { class: 'fault-message', hidden: true });
  private readonly view: EditorView;

  constructor(text: string, isYaml: boolean, onChange: () => void) {
    this.view = new EditorView({
      doc: text,
      parent: this.node,
      extensions: [
        lineNumbers(),
        highlightActiveLine(),
        history(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        isYaml ? [yaml(), syntaxHighlighting(HIGHLIGHTS)] : [],
        marks,
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'Design text' }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
      ],
    });
    this.node.append(this.message);
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Typing in a field undoes as one step. */
  replace(text: string, typed = false): void {
    if (text === this.text) return;
    this.view.dispatch({
      changes: changesBetween(this.text, text),
      annotations: typed ? Transaction.userEvent.of('input.type') : isolateHistory.of('full'),
    });
  }

  destroy(): void {
    this.view.destroy();
    this.node.remove();
  }

  undo(): void {
    undo(this.view);
  }

  redo(): void {
    redo(this.view);
  }

  /** Marks a line and gives the reason below the text, or with no argument clears both. The cursor stays. */
  markFault(fault?: { line: number; reason: string }): void {
    const starts = fault ? [this.lineAt(fault.line).from] : [];
    const lines = Decoration.set(starts.map((from) => Decoration.line({ class: 'fault-line' }).range(from)));
    const scrolls = this.view.hasFocus ? [] : starts.map((from) => EditorView.scrollIntoView(from, { yMargin: 70 }));
    this.view.dispatch({ effects: [setMarks.of(lines), ...scrolls] });
    this.message.hidden = !fault;
    this.message.textContent = fault?.reason ?? '';
  }

  /** Moves the cursor to a line, unless the user is typing. */
  reveal(line: number): void {
    if (this.view.hasFocus) return;
    const { from } = this.lineAt(line);
    this.view.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { yMargin: 70 }) });
  }

  goTo(line: number): void {
    this.view.dispatch({ selection: { anchor: this.lineAt(line).to }, scrollIntoView: true });
    this.view.focus();
  }

  private lineAt(line: number): { from: number; to: number } {
    const { doc } = this.view.state;
    return doc.line(Math.min(Math.max(line, 1), doc.lines));
  }
}
