import { defaultKeymap, history, historyKeymap, isolateHistory, redo, undo } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { StateEffect, StateField, Transaction } from '@codemirror/state';
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightActiveLine,
  keymap,
  lineNumbers,
  WidgetType,
} from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { element } from '../dom.js';

class Message extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  toDOM(): HTMLElement {
    return element('div', { class: 'fault-message' }, this.text);
  }
}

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

/** The design's text. Every change, from the form or a drag too, goes through here and so can be undone. */
export class Editor {
  readonly node = element('div', { class: 'editor' });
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
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Changes only the stretch that differs, so that the cursor and the scroll stay. Typing in a field undoes as one step. */
  replace(text: string, typed = false): void {
    const old = this.text;
    if (text === old) return;
    let from = 0;
    while (old[from] === text[from]) from++;
    let kept = 0;
    while (
      kept < Math.min(old.length, text.length) - from &&
      old[old.length - 1 - kept] === text[text.length - 1 - kept]
    )
      kept++;
    this.view.dispatch({
      changes: { from, to: old.length - kept, insert: text.slice(from, text.length - kept) },
      annotations: typed ? Transaction.userEvent.of('input.type') : isolateHistory.of('full'),
    });
  }

  undo(): void {
    undo(this.view);
  }

  redo(): void {
    redo(this.view);
  }

  /** Writes a message under a line, or with no argument clears it. */
  markFault(fault?: { line: number; reason: string }): void {
    const line = fault && this.lineAt(fault.line);
    const decorations =
      fault && line
        ? [
            Decoration.line({ class: 'fault-line' }).range(line.from),
            Decoration.widget({ widget: new Message(fault.reason), block: true, side: 1 }).range(line.to),
          ]
        : [];
    this.view.dispatch({ effects: setMarks.of(Decoration.set(decorations, true)) });
    if (fault) this.reveal(fault.line);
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
