import { withCommas } from '../../base/text.js';
import type { Panel } from '../../dataflow/runtime/machine.js';
import { Card, facts } from '../ui/card.js';
import { button, type Child, fill, h } from '../ui/dom.js';
import { Picture } from '../ui/picture.js';
import type { SourcePane } from '../ui/source-pane.js';
import { type Row, Table } from '../ui/table.js';
import { presenceBits } from './presence-bits.js';
import type { ProgramFacts } from './service.js';
import type { Snapshot } from './snapshot.js';

const HAPPENINGS_SHOWN = 64;

class TableCard {
  readonly card: Card;
  private readonly table: Table;

  constructor(readonly title: string) {
    this.card = new Card(title);
    this.table = new Table(title);
  }

  show(columns: readonly string[], rows: readonly Row[], total: number): void {
    this.card.show(total === 0 ? 'none' : withCommas(total), this.table.element);
    this.table.show(columns, rows, total);
  }
}

/** The figures of a run so far, what happened in its latest cycle, and each part of the machine's own state. */
export class StateCards {
  readonly figures: Card = new Card('Run', 'wide run');
  readonly tables: HTMLElement = h('div', { class: 'panels wide' });
  private readonly numbers: HTMLElement = h('div');
  private readonly profile: Picture = new Picture('the parallelism profile');
  readonly happenings: TableCard = new TableCard('This cycle');
  private panels: TableCard[] = [];

  constructor(private readonly source: SourcePane) {}

  show(snapshot: Snapshot, { blocks }: ProgramFacts): void {
    const { panels, happenings, happeningCount } = snapshot;
    this.showFigures(snapshot);
    this.showTables(panels);
    const rows = happenings.slice(0, HAPPENINGS_SHOWN).map(({ pe, text, fired, place, node }) => ({
      cells: [
        pe,
        node ? `${blocks[node.block].name} %${node.node}` : '',
        fired ? 'fires' : 'waits',
        place ? button(text, () => this.source.reveal(place), { class: 'link plain', tabindex: -1 }) : text,
      ],
    }));
    this.happenings.show(['at', 'node', 'event', 'instruction'], rows, happeningCount);
    this.source.markRunning(happenings.flatMap(({ fired, place }) => (fired && place) || []));
  }

  private showFigures({ result, problems, statistics, profileSvg }: Snapshot): void {
    const { instructions, parallelism, utilisation, leftover, peak } = statistics;
    const figures = facts({
      Result: result ?? (problems.length > 0 ? 'failed' : 'not yet'),
      Instructions: withCommas(instructions),
      Parallelism: parallelism.toFixed(2),
      Utilisation: utilisation !== null && `${Math.round(100 * utilisation)}%`,
      'Tokens / peak': `${withCommas(leftover.tokens)} / ${withCommas(peak.tokens)}`,
      'Frames / peak': `${withCommas(leftover.frames)} / ${withCommas(peak.frames)}`,
    });
    figures.title = result ?? '';
    fill(this.numbers, figures);
    this.figures.show('', this.numbers, this.profile.show(profileSvg, 'profile'));
  }

  private showTables(panels: readonly Panel[]): void {
    if (panels.length !== this.panels.length || panels.some(({ title }, i) => title !== this.panels[i].title)) {
      this.panels = panels.map(({ title }) => new TableCard(title));
      fill(this.tables, ...this.panels.map(({ card }) => card.element));
    }
    for (const [i, { columns, rows, total }] of panels.entries()) {
      const drawn = (text: string, column: number): Child =>
        columns[column] === 'presence bits' ? presenceBits(text) : text;
      this.panels[i].show(
        columns,
        rows.map((cells) => ({ cells: cells.map(drawn) })),
        total,
      );
    }
  }
}
