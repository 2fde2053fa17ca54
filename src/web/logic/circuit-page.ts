import { withCommas } from '../../base/text.js';
import { Card, chips, explanation, facts } from '../ui/card.js';
import { Choice, checkField } from '../ui/controls.js';
import { button, h, note } from '../ui/dom.js';
import type { Host } from '../ui/frame.js';
import type { Call, Ending } from '../work/runner.js';
import { braced } from './notation.js';
import type { CircuitFacts, LogicService } from './service.js';

const FORMATS: Readonly<Record<string, string>> = {
  v: 'Verilog',
  blif: 'BLIF',
  bench: 'ISCAS bench',
  ckt: 'FHDL',
  pla: 'Espresso PLA',
  csv: 'CSV truth table',
  md: 'Markdown table',
  tt: 'Hexadecimal tables',
  aag: 'ASCII AIGER',
  aig: 'Binary AIGER',
  c: 'A simulator in C',
};

/** The circuit as a whole: its size, its group, and its text in other formats. */
export class CircuitPage {
  readonly element: HTMLElement;
  readonly cards: readonly Card[];
  private readonly size: Card = new Card('Size', 'wide');
  private readonly group: Card;
  private readonly convert: Card;
  private readonly format: Choice;

  constructor(private readonly host: Host<LogicService>) {
    const { project } = host;
    this.format = new Choice(
      project,
      'convert',
      'To',
      Object.entries(FORMATS).map(([value, label]) => ({ value, label })),
    );
    this.group = new Card(
      'Group of the circuit',
      'wide',
      checkField(project, 'group.outputs', 'Outputs may move'),
      checkField(project, 'group.negations', 'Ports may be inverted'),
    );
    const save = button('Save', () => host.deliver((call) => call('Converting', 'converted', this.format.value)));
    this.convert = new Card('Convert', 'wide', this.format.element, save);
    this.cards = [this.size, this.group, this.convert];
    this.element = h('div', { class: 'cards' }, ...this.cards.map(({ element }) => element));
  }

  async update(call: Call<LogicService>, { summary }: CircuitFacts): Promise<Ending | undefined> {
    const { project } = this.host;
    const { inputs, outputs, gates, depth, flipFlops, latches, memories, gatesByKind } = summary;
    const figures = facts({
      Inputs: withCommas(inputs.length),
      Outputs: withCommas(outputs.length),
      Gates: withCommas(gates),
      Depth: withCommas(depth),
      'Flip-flops': withCommas(flipFlops),
      Latches: latches > 0 && withCommas(latches),
      Memories: memories.length > 0 && withCommas(memories.length),
    });
    const kinds = Object.entries(gatesByKind).map(([kind, count]) => `${withCommas(count)} ${kind}`);
    this.size.show(summary.name, figures, facts({ 'Gates by kind': chips(kinds) }, 'listed'));

    const { text, remarks } = await call('Converting', 'preview', this.format.value);
    const listing = text !== '' && h('pre', { class: 'listing short', tabindex: 0 }, text);
    this.convert.show('', listing, ...remarks.map(note));

    const [permuteOutputs, negations] = ['group.outputs', 'group.negations'].map(
      (setting) => project.text(setting) === 'yes',
    );
    const group = await call('Finding the group of the circuit', 'wholeGroup', permuteOutputs, negations);
    this.group.show(
      '',
      facts({
        Order: group.exact ? group.order : `at least ${group.order}`,
        Structure: group.structure !== '1' && group.structure,
        Kind: group.kind,
      }),
      facts(
        {
          Orbits: chips(group.orbits.filter(({ length }) => length > 1).map(braced)),
          Generators: chips(group.generators),
        },
        'listed',
      ),
      explanation(group.words),
    );
    return group.exact ? undefined : { state: 'undecided', message: 'Time ran out, so the group may be larger.' };
  }
}
