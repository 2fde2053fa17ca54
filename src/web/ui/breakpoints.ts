// Breakpoints in the editor's margin. They move with their lines as the text is edited.
import { Compartment, type EditorState, type Extension, RangeSet, StateEffect, StateField } from '@codemirror/state';
import { EditorView, GutterMarker, gutter, keymap } from '@codemirror/view';

class Dot extends GutterMarker {
  override toDOM(): Node {
    return document.createTextNode('●');
  }
}

const DOT: GutterMarker = new Dot();
const margin: Compartment = new Compartment();
const setLines = StateEffect.define<{ readonly lines: readonly number[]; readonly byUser: boolean }>();

const dots: StateField<RangeSet<GutterMarker>> = StateField.define({
  create: () => RangeSet.empty,
  update(old, { effects, changes, newDoc }): RangeSet<GutterMarker> {
    const given = effects.find((effect) => effect.is(setLines))?.value.lines;
    if (!given && changes.empty) return old;
    const moved: number[] = [];
    for (const cursor = old.iter(); cursor.value; cursor.next())
      moved.push(newDoc.lineAt(changes.mapPos(cursor.from, 1)).number);
    const lines = [...new Set<number>(given ?? moved)].filter((line) => line >= 1 && line <= newDoc.lines);
    return RangeSet.of(
      lines.map((line) => DOT.range(newDoc.line(line).from)),
      true,
    );
  },
});

function linesOf(state: EditorState): number[] {
  const lines: number[] = [];
  for (const cursor = state.field(dots).iter(); cursor.value; cursor.next())
    lines.push(state.doc.lineAt(cursor.from).number);
  return lines;
}

function toggle(view: EditorView, position: number): boolean {
  const [line, old] = [view.state.doc.lineAt(position).number, linesOf(view.state)];
  view.dispatch({
    effects: setLines.of({
      lines: old.includes(line) ? old.filter((other) => other !== line) : [...old, line],
      byUser: true,
    }),
  });
  return true;
}

const CONTROLS: Extension = [
  gutter({
    class: 'cm-breakpoints',
    renderEmptyElements: true,
    markers: (view) => view.state.field(dots),
    domEventHandlers: { mousedown: (view, { from }) => toggle(view, from) },
  }),
  keymap.of([{ key: 'F9', run: (view) => toggle(view, view.state.selection.main.head) }]),
];

/** `onChange` hears of breakpoints that the user sets, and of those that an edit moves. */
export function breakpoints(onChange: (lines: readonly number[], byUser: boolean) => void): Extension {
  const listener = EditorView.updateListener.of(({ transactions, startState, state, docChanged }) => {
    const byUser = transactions.some(({ effects }) =>
      effects.some((effect) => effect.is(setLines) && effect.value.byUser),
    );
    if (byUser || (docChanged && String(linesOf(startState)) !== String(linesOf(state))))
      onChange(linesOf(state), byUser);
  });
  return [dots, margin.of([]), listener];
}

/** Without `lines` there is no margin. */
export function showBreakpoints(view: EditorView, lines: readonly number[] | undefined): void {
  const { state } = view;
  if (!state.field(dots, false)) return;
  const shown = margin.get(state) === CONTROLS;
  if (shown === (lines !== undefined) && String(linesOf(state)) === String(lines?.toSorted((a, b) => a - b) ?? []))
    return;
  view.dispatch({
    effects: [margin.reconfigure(lines ? CONTROLS : []), setLines.of({ lines: lines ?? [], byUser: false })],
  });
}
