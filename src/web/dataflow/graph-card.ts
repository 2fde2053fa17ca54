import type { NodeRef } from '../../dataflow/runtime/machine.js';
import { Card } from '../ui/card.js';
import { Choice } from '../ui/controls.js';
import { button, h, note } from '../ui/dom.js';
import type { Host } from '../ui/frame.js';
import { Picture } from '../ui/picture.js';
import type { Place } from '../work/protocol.js';
import type { Call, ResultOf } from '../work/runner.js';
import type { BlockFacts, DataflowService, ProgramFacts } from './service.js';
import type { Snapshot } from './snapshot.js';
import { markHappenings, nodeAt, nodeId } from './tokens.js';

function legend(): HTMLElement {
  const key = (style: string, text: string): HTMLElement => h('span', { class: `key ${style}` }, text);
  return h(
    'p',
    { class: 'note row' },
    key('fired', 'fired'),
    key('waiting', 'an operand waits'),
    key('taken', 'token taken'),
    key('stuck', 'stuck'),
  );
}

/** The program's graph, with the tokens of the latest cycle. */
export class GraphCard {
  readonly element: HTMLElement;
  private readonly picture: Picture = new Picture('the dataflow graph', 0);
  private readonly legend: HTMLElement = legend();
  private readonly card: Card;
  private readonly choice: Choice;
  private readonly drawn: Map<string, ResultOf<DataflowService['graph']>> = new Map();
  private blocks: readonly BlockFacts[] = [];
  private revision = 0;
  private followed = 0;
  private readonly pin: HTMLElement;

  constructor({ project, source }: Host<DataflowService>) {
    this.choice = new Choice(project, 'block', 'Show');
    this.pin = button('Pin', () =>
      project.set({ block: this.choice.value === 'follow' ? String(this.followed) : 'follow' }),
    );
    this.card = new Card('Graph', 'graph-card', this.choice.element, this.pin, ...this.picture.zoomTools());
    this.element = this.card.element;
    this.picture.element.addEventListener('click', ({ target, shiftKey }) => {
      const at = nodeAt(target as Element);
      const place = at && this.blocks[at.block].places[at.node];
      if (place && shiftKey) source.toggleBreakpoint(place);
      else if (place) source.reveal(place);
    });
  }

  async update(
    call: Call<DataflowService>,
    { blocks, revision }: ProgramFacts,
    { happenings, problems }: Snapshot,
    stops: (place: Place) => boolean,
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
    this.choice.offer([{ value: 'follow', label: 'The busy block' }, { value: 'all', label: 'All blocks' }, ...each]);
    this.pin.textContent = this.choice.value === 'follow' ? 'Pin' : 'Follow';
    const nodesAt = (holds: (place: Place) => boolean): NodeRef[] =>
      blocks.flatMap(({ places }, block) => places.flatMap((place, node) => (holds(place) ? { block, node } : [])));
    const stuck = nodesAt(({ file, from, to }) =>
      problems.some(({ place }) => place?.file === file && place.from === from && place.to === to),
    );
    const nodesOf = (events: Snapshot['happenings']): NodeRef[] => events.flatMap(({ node }) => node ?? []);
    const hits = nodesOf(happenings.filter(({ fired, place }) => fired && place && stops(place)));
    const shown = this.blocksToShow([stuck, hits].find(({ length }) => length > 0) ?? nodesOf(happenings));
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
    markHappenings(
      this.picture.element,
      happenings,
      { merges: new Set(merges), stuck: new Set(stuck.map(nodeId)), stopping: new Set(nodesAt(stops).map(nodeId)) },
      milliseconds,
    );
  }

  /** The block that is followed stays for as long as anything happens in it. */
  private blocksToShow(nodes: readonly NodeRef[]): number[] {
    if (this.choice.value === 'all') return [...this.blocks.keys()];
    if (this.choice.value !== 'follow') return [Number(this.choice.value)];
    const busy = nodes.map(({ block }) => block);
    if (busy.length > 0 && !busy.includes(this.followed)) this.followed = Math.max(...busy);
    return [this.followed];
  }
}
