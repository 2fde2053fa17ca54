import { counted } from '../../base/text.js';
import { MAX_KARNAUGH_INPUTS } from '../../report/karnaugh-svg.js';
import { MAX_MATRIX_INPUTS } from '../../report/symmetry-matrix-svg.js';
import { MAX_LINEAR_INPUTS } from '../../symmetry/linear/limits.js';
import { Card, facts } from '../ui/card.js';
import { bringIntoView, type Child, h, note } from '../ui/dom.js';

import { Picture } from '../ui/picture.js';
import type { Call } from '../work/runner.js';
import type { GroupPart, LinearPart, MapPart, PairsPart, TreePart } from './output-study.js';
import type { LogicService } from './service.js';

const CAPTION_LENGTH = 200;

export function braced(names: readonly string[]): string {
  return `{${names.join(' ')}}`;
}

function chips(texts: readonly string[], colours: readonly string[] = []): Child {
  const chip = (text: string, i: number): HTMLElement =>
    h('span', { class: 'chip', style: colours[i] && `--colour: ${colours[i]}` }, text);
  return texts.length === 0 ? 'none' : h('div', { class: 'chips' }, ...texts.map(chip));
}

/** A Karnaugh map on which pointing at a cell picks out its orbit. */
function orbitPicture(label: string): Picture {
  const picture = new Picture(label);
  const pickOut = (orbit?: string): void => {
    for (const cell of picture.element.querySelectorAll<SVGElement>('[data-orbit]')) {
      cell.classList.toggle('dimmed', orbit !== undefined && cell.dataset.orbit !== orbit);
    }
  };
  picture.element.addEventListener('pointerover', ({ target }) => {
    const cell = (target as Element).closest<SVGElement>('[data-orbit]');
    if (cell) pickOut(cell.dataset.orbit);
  });
  picture.element.addEventListener('pointerleave', () => pickOut());
  return picture;
}

/** The cards that describe one output. */
export class OutputCards {
  private readonly matrix: Picture = new Picture('the symmetry matrix', 0.3);
  private readonly ring: Picture = new Picture('the generators');
  private readonly before: Picture = orbitPicture('the map over the inputs');
  private readonly after: Picture = orbitPicture('the map over y');
  private readonly tree: Picture = new Picture('the decomposition tree', 0.8);
  private readonly pairsCard: Card = new Card('Symmetry matrix', '', ...this.matrix.zoomTools());
  private readonly groupCard: Card = new Card('Group', '', this.ring.saveTool());
  private readonly mapCard: Card = new Card('Boolean orbits', 'wide');
  private readonly treeCard: Card = new Card('Decomposition', '', ...this.tree.zoomTools());
  readonly cards: readonly Card[] = [this.pairsCard, this.groupCard, this.mapCard, this.treeCard];
  private output = '';

  /** Each card is filled as soon as its answer comes. */
  async update(call: Call<LogicService>, output: string): Promise<void> {
    this.output = output;
    this.showPairs(await call(`Proving the symmetric pairs of ${output}`, 'pairs', output));
    this.showGroup(await call(`Finding the group of ${output}`, 'group'));
    this.showTree(await call(`Decomposing ${output}`, 'tree'));
    this.showLinear(await call(`Searching for a linear map of ${output}`, 'linear'));
  }

  private showPairs({ inputs, classes, undecided, svg }: PairsPart): void {
    const picture = svg
      ? this.matrix.show(svg, `${this.output}-matrix`)
      : note(`A matrix is drawn for at most ${MAX_MATRIX_INPUTS} inputs.`);
    this.pairsCard.show(
      counted(inputs, 'input'),
      inputs + undecided === 0 ? note('This output is constant.') : picture,
      facts({ Classes: chips(classes.map(braced)) }, 'listed'),
      undecided > 0 && note(`Time ran out with ${counted(undecided, 'question')} open. All that is shown is proved.`),
    );
  }

  private showGroup({ order, kind, structure, exact, orbits, generators, svg }: GroupPart): void {
    const figures = facts({
      Order: exact ? order : `at least ${order}`,
      Structure: structure !== '1' && structure,
      Kind: kind,
    });
    figures.classList.add('column');
    const lists = {
      Orbits: chips(orbits.filter(({ length }) => length > 1).map(braced)),
      Generators: chips(
        generators.map(({ cycles }) => cycles),
        generators.map(({ colour }) => colour),
      ),
    };
    this.groupCard.show(
      'of input permutations',
      h('div', { class: 'pair' }, svg && this.ring.show(svg, `${this.output}-group`), figures),
      facts(lists, 'listed'),
      !exact && note('Time ran out: this subgroup is proved, but there may be more.'),
    );
  }

  private showLinear(part: LinearPart | undefined): void {
    if (!part) {
      this.mapCard.show('', note(`A linear map is sought for an output of at most ${MAX_LINEAR_INPUTS} inputs.`));
      return;
    }
    const { equations, classes, total, provenance, maps } = part;
    const figure = (picture: Picture, { svg, orbits }: MapPart, when: string): HTMLElement => {
      const caption = h('figcaption', {}, `${when}: ${counted(orbits, 'orbit')}`, picture.saveTool());
      return h('figure', {}, picture.show(svg, `${this.output}-${when.toLowerCase()}`), caption);
    };
    const map = h('div', { class: 'linear-map' }, chips(equations));
    const pictures =
      maps &&
      h(
        'div',
        { class: 'pair' },
        figure(this.before, maps.before, 'Before'),
        map,
        figure(this.after, maps.after, 'After'),
      );
    this.mapCard.show(
      'before and after the linear map; the group carries a cell to every other of its colour',
      pictures ?? facts({ Map: chips(equations) }, 'listed'),
      note(`${total ? 'Totally symmetric in y' : `Classes in y: ${classes.join(' ') || 'none'}`}; ${provenance}.`),
      !maps && note(`Karnaugh maps are drawn for at most ${MAX_KARNAUGH_INPUTS} inputs.`),
    );
  }

  private showTree({ formula, undecided, svg }: TreePart): void {
    if (undecided) this.treeCard.show('', note(`Not decomposed: ${undecided}.`));
    else this.treeCard.show(formula.slice(0, CAPTION_LENGTH), this.tree.show(svg, `${this.output}-tree`));
    const root = this.tree.element.querySelector('text[font-weight]');
    if (root) bringIntoView(this.tree.element, root);
  }
}
