import { syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { Annotation, Compartment, EditorState, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, lineNumbers, placeholder } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { basicSetup } from 'codemirror';
import { counted } from '../../base/text.js';
import { commonEnds } from '../state/history.js';
import type { SourceFile } from '../state/workspace.js';
import type { Place, Problem } from '../work/protocol.js';
import { breakpoints, showBreakpoints } from './breakpoints.js';
import { languageOf } from './languages.js';

const PROMPT = "Type ab + a'c, a truth table, Verilog or Id, or drop files here.";

const setRunning = StateEffect.define<DecorationSet>();

/** The lines that a simulation is carrying out. */
const running: StateField<DecorationSet> = StateField.define({
  create: () => Decoration.none,
  update: (lines, { effects, changes }) => effects.find((effect) => effect.is(setRunning))?.value ?? lines.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** Marks a change that did not come from the keyboard: one from another tab, or from the truth table. */
const outside = Annotation.define<boolean>();
const language: Compartment = new Compartment();

/** The one replacement that turns a text into another. */
function difference(before: string, after: string): { from: number; to: number; insert: string } {
  const { start, end } = commonEnds(before, after);
  return { from: start, to: before.length - end, insert: after.slice(start, after.length - end) };
}

const RUNNING_LINE: Decoration = Decoration.line({ class: 'running' });

/** Edits one file at a time, and keeps each file's history while another is shown. */
export class Editor {
  private readonly view: EditorView = new EditorView();
  private readonly states: Map<string, EditorState> = new Map();
  private name: string | undefined;
  private format = '';

  constructor(
    private readonly onEdit: (text: string) => void,
    private readonly onBreakpoints: (lines: readonly number[], byUser: boolean) => void,
  ) {}

  get element(): HTMLElement {
    return this.view.dom;
  }

  get focused(): boolean {
    return this.view.hasFocus;
  }

  /** Drops the history of every file for which `stale` holds. */
  forget(stale: (name: string) => boolean): void {
    for (const name of this.states.keys()) if (stale(name)) this.states.delete(name);
    if (this.name !== undefined && stale(this.name)) this.name = undefined;
  }

  /** A change that was made elsewhere joins the file's history, so that it can be undone here. */
  show(file: SourceFile, format: string): void {
    const { view } = this;
    if (file.name !== this.name || file.binary || view.state.readOnly) {
      if (this.name !== undefined && !view.state.readOnly) this.states.set(this.name, view.state);
      this.name = file.name;
      this.format = '';
      view.setState((!file.binary && this.states.get(file.name)) || this.stateOf(file));
    }
    if (file.binary) return;
    const text = view.state.doc.toString();
    if (text !== file.text) view.dispatch({ changes: difference(text, file.text), annotations: outside.of(true) });
    if (format === this.format) return;
    this.format = format;
    // Netlists and microcode are set in columns, which wrapping would spoil.
    const wrapping = format === 'id' || format === 'expr' ? EditorView.lineWrapping : [];
    view.dispatch({ effects: language.reconfigure([languageOf(format), wrapping]) });
  }

  /** Without `lines`, the file takes no breakpoints. */
  markBreakpoints(lines: readonly number[] | undefined): void {
    showBreakpoints(this.view, lines);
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
    const label = EditorView.contentAttributes.of({ 'aria-label': `Text of ${name}`, tabindex: '0' });
    if (binary) {
      const doc = `A binary file of ${counted(text.length, 'byte')}, which cannot be edited.`;
      return EditorState.create({ doc, extensions: [label, running, EditorState.readOnly.of(true), lineNumbers()] });
    }
    const onUpdate = EditorView.updateListener.of(({ transactions, state }) => {
      if (transactions.some((change) => change.docChanged && !change.annotation(outside)))
        this.onEdit(state.doc.toString());
    });
    const colours = [language.of([]), syntaxHighlighting(classHighlighter)];
    return EditorState.create({
      doc: text,
      extensions: [
        breakpoints(this.onBreakpoints),
        basicSetup,
        colours,
        placeholder(PROMPT),
        lintGutter(),
        running,
        label,
        onUpdate,
      ],
    });
  }
}
