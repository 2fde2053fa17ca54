import { Card } from '../ui/card.js';
import { Choice } from '../ui/controls.js';
import { h, note } from '../ui/dom.js';
import type { Host } from '../ui/frame.js';

import { Picture } from '../ui/picture.js';
import type { Call, ResultOf } from '../work/runner.js';
import type { BlockFacts, DataflowService, ProgramFacts } from './service.js';
import type { Happening } from './snapshot.js';
import { markHappenings, nodeAt, nodeId } from './tokens.js';

function legend(): HTMLElement {
  const key = (style: string, text: string): HTMLElement => h('span', { class: `key ${style}` }, text);
  return h(
    'p',
    { class: 'note row' },
    key('fired', 'fired'),
    key('waiting', 'an operand waits'),
    key('taken', 'token taken'),
  );
}

/** The program's graph, with the tokens of the latest cycle. */
export class GraphCard {
  readonly element: HTMLElement;
  private readonly picture: Picture = new Picture('the dataflow graph', 0.64);
  private readonly legend: HTMLElement = legend();
  private readonly card: Card;
  private readonly choice: Choice;
  private readonly drawn: Map<string, ResultOf<DataflowService['graph']>> = new Map();
  private blocks: readonly BlockFacts[] = [];
  private revision = 0;
  private followed = 0;

  constructor({ project, source }: Host<DataflowService>) {
    this.choice = new Choice(project, 'block', 'Show');
    this.card = new Card('Graph', 'graph-card', this.choice.element, ...this.picture.zoomTools());
    this.element = this.card.element;
    this.picture.element.addEventListener('click', ({ target }) => {
      const at = nodeAt(target as Element);
      if (at) source.reveal(this.blocks[at.block].places[at.node]);
    });
  }

  async update(
    call: Call<DataflowService>,
    { blocks, revision }: ProgramFacts,
    happenings: readonly Happening[],
    milliseconds: number,
  ): Promise<void> {
    if (revision !== this.revision) {
      this.drawn.clear();
      this.followed = Math.min(1, blocks.length - 1);
    }
    this.revision = revision;
    this.blocks = blocks;
    this.element.hidden = blocks.length === 0;
    if (blocks.length === 0) return;
    const each = blocks.map(({ name }, block) => ({ value: String(block), label: name }));
    this.choice.offer([{ value: 'follow', label: 'Busy block' }, { value: 'all', label: 'All blocks' }, ...each]);
    const shown = this.blocksToShow(happenings);
    const picture = this.drawn.get(String(shown)) ?? (await call('Drawing the graph', 'graph', shown));
    this.drawn.set(String(shown), picture);
    if ('refusal' in picture) this.card.show('', note(`Not drawn: ${picture.refusal}.`));
    else
      this.card.show(
        '',
        this.picture.show(picture.svg, shown.length > 1 ? 'graph' : blocks[shown[0]].name),
        this.legend,
      );
    const merges = shown.flatMap((block) => blocks[block].merges.map((node) => nodeId({ block, node })));
    markHappenings(this.picture.element, happenings, new Set(merges), milliseconds);
  }

  /** The block that is followed stays for as long as anything happens in it. */
  private blocksToShow(happenings: readonly Happening[]): number[] {
    if (this.choice.value === 'all') return [...this.blocks.keys()];
    if (this.choice.value !== 'follow') return [Number(this.choice.value)];
    const busy = happenings.flatMap(({ node }) => node?.block ?? []);
    if (busy.length > 0 && !busy.includes(this.followed)) this.followed = Math.max(...busy);
    return [this.followed];
  }
}
