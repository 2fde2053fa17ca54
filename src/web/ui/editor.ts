import { syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorState, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { basicSetup } from 'codemirror';
import { counted } from '../../base/text.js';
import type { SourceFile } from '../state/workspace.js';
import type { Place, Problem } from '../work/protocol.js';
import { languageOf } from './languages.js';

const setRunning = StateEffect.define<DecorationSet>();

/** The lines that a simulation is carrying out. */
const running: StateField<DecorationSet> = StateField.define({
  create: () => Decoration.none,
  update: (lines, { effects, changes }) => effects.find((effect) => effect.is(setRunning))?.value ?? lines.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

const RUNNING_LINE: Decoration = Decoration.line({ class: 'running' });

/** Edits one file at a time, and keeps each file's history while another is shown. */
export class Editor {
  private readonly view: EditorView = new EditorView();
  private readonly states: Map<string, EditorState> = new Map();
  private name: string | undefined;

  constructor(private readonly onEdit: (text: string) => void) {}

  get element(): HTMLElement {
    return this.view.dom;
  }

  /** Drops the history of every file for which `stale` holds. */
  forget(stale: (name: string) => boolean): void {
    for (const name of this.states.keys()) if (stale(name)) this.states.delete(name);
    if (this.name !== undefined && stale(this.name)) this.name = undefined;
  }

  show(file: SourceFile): void {
    if (file.name === this.name) return;
    if (this.name !== undefined) this.states.set(this.name, this.view.state);
    this.name = file.name;
    this.view.setState(this.states.get(file.name) ?? this.stateOf(file));
  }

  markProblems(problems: readonly Problem[]): void {
    const diagnostics = problems.flatMap(({ severity, message, hint, place }) =>
      place && place.file === this.name
        ? [{ ...this.within(place), severity, message: hint ? `${message}\n${hint}` : message }]
        : [],
    );
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  markRunning(places: readonly Place[]): void {
    const here = places.filter(({ file }) => file === this.name);
    const starts = new Set(here.map((place) => this.view.state.doc.lineAt(this.within(place).from).from));
    const lines = Array.from(starts, (start) => RUNNING_LINE.range(start));
    // The text follows a single running line, unless the user is working in it.
    const follow =
      lines.length === 1 && !this.view.hasFocus ? [EditorView.scrollIntoView(lines[0].from, { yMargin: 60 })] : [];
    this.view.dispatch({ effects: [setRunning.of(Decoration.set(lines, true)), ...follow] });
  }

  select(place: Place): void {
    const { from, to } = this.within(place);
    this.view.dispatch({
      selection: { anchor: from, head: to },
      effects: EditorView.scrollIntoView(from, { y: 'center' }),
    });
    this.view.focus();
  }

  /** The text may have been shortened since a place in it was worked out. */
  private within({ from, to }: Place): { from: number; to: number } {
    const { length } = this.view.state.doc;
    return { from: Math.min(from, length), to: Math.min(to, length) };
  }

  private stateOf({ name, text, binary }: SourceFile): EditorState {
    const label = EditorView.contentAttributes.of({ 'aria-label': `Text of ${name}` });
    if (binary) {
      const doc = `A binary file of ${counted(text.length, 'byte')}, which cannot be edited.`;
      return EditorState.create({ doc, extensions: [label, running, EditorState.readOnly.of(true), lineNumbers()] });
    }
    const onUpdate = EditorView.updateListener.of(({ docChanged, state }) => {
      if (docChanged) this.onEdit(state.doc.toString());
    });
    // Netlists and microcode are set in columns, which wrapping would spoil.
    const wrapping = /\.(id|expr)$/i.test(name) ? EditorView.lineWrapping : [];
    const colours = [languageOf(name), syntaxHighlighting(classHighlighter)];
    return EditorState.create({
      doc: text,
      extensions: [basicSetup, colours, wrapping, lintGutter(), running, label, onUpdate],
    });
  }
}
