// What a view shows when the project has nothing for it.
import { EXAMPLES } from '../state/examples.js';
import { button, type Child, h, whileBusy } from './dom.js';
import { newFile } from './file-menus.js';
import type { SourcePane } from './source-pane.js';

function sample(source: SourcePane, label: string, text: string): HTMLElement {
  const { project } = source;
  const insert = (): void => {
    const blank =
      source.shown.text.trim() === '' ? source.shown : project.files.find((file) => file.text.trim() === '');
    project.setFiles(
      project.files.map((file) => (file === blank ? { name: file.name, text } : file)),
      'Edited',
    );
  };
  return h(
    'button',
    { type: 'button', class: 'sample', onclick: insert },
    h('b', {}, label),
    h('pre', {}, text.trim()),
  );
}

export function noCircuit(source: SourcePane, blank: boolean): Child[] {
  if (!blank) {
    return [
      h('h2', {}, 'This project has no circuit'),
      h('p', {}, 'It holds a program, which ', h('a', { href: '#dataflow' }, 'Dataflow'), ' runs.'),
      button('Add a circuit…', () => newFile(source, 'circuit')),
    ];
  }
  return [
    h('h2', {}, 'Describe a circuit'),
    h(
      'p',
      {},
      'Type in the editor, or drop files or a folder on the page. The format is found from the text. Or start from one of these.',
    ),
    h(
      'div',
      { class: 'samples' },
      sample(source, 'Expressions', 'sum = a ^ b ^ c\ncarry = ab + ac + bc\n'),
      sample(source, 'A truth table', 'a,b,,y\n0,0,,0\n0,1,,1\n1,0,,1\n1,1,,0\n'),
      sample(
        source,
        'Verilog',
        'module count(input clk, up,\n  output reg [3:0] n);\n  always @(posedge clk)\n    if (up) n <= n + 1;\nendmodule\n',
      ),
    ),
  ];
}

export function noProgram(source: SourcePane, blank: boolean): Child[] {
  const example = EXAMPLES.find(({ view }) => view === 'dataflow');
  const start = blank
    ? h(
        'div',
        { class: 'samples' },
        sample(source, 'An Id program', 'def square x = x * x;\ndef main = square 3 + square 4;\n'),
      )
    : button('Add a program…', () => newFile(source, 'main.id'));
  return [
    h('h2', {}, blank ? 'Write a program' : 'This project has no program'),
    h('p', {}, 'The dataflow machines run Id, or their own assembly languages.'),
    h(
      'div',
      { class: 'row' },
      start,
      example && button('Open an example', () => whileBusy(source.projects.openExample(example))),
      button("Repeat the papers' experiments", () => source.project.set({ 'dataflow.page': 'experiments' })),
    ),
  ];
}
