// The most symmetric factorisation over all affine maps, without trying the maps.
//
// Behind any affine map, a swap of two inputs is a transvection. A class of k inputs is a star of k - 1 swaps that
// share one input; swaps of different classes commute; and all their directions, like all their forms, are linearly
// independent. Conversely, any such stars that fit in n inputs are classes behind some map (see `star-basis.ts`). So the
// search finds every transvection that leaves the function unchanged, and then the best stars among them.
import { cosetOf, Span } from '../../algebra/gf2/span.js';
import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import { type Factorisation, stateCount } from './factorisation.js';
import { type Pencil, pencilsWith, symmetryPencils } from './pencils.js';
import { factorisationOfStars, type Star } from './star-basis.js';
import { CONSTANT, type Planes, type Transvection } from './transvection.js';
import { TriedSwaps } from './tried-swaps.js';

export interface CompleteSearch {
  /** Only a factorisation with fewer states than this is of interest. */
  readonly statesBelow: number;
  /** Whether positions of y may be inverted. */
  readonly affine: boolean;
  readonly budget: Budget;
}

const WORK_PER_NODE = 10;
const WORK_PER_PENCIL = 0.15;
const WORK_PER_CANDIDATE = 0.2;

/** A choice of stars, none larger than the one before it. Only the last may still grow. */
interface Node {
  readonly stars: readonly Star[];
  /** The symmetries that could join the last star. */
  readonly joining: readonly Pencil[];
  /** The symmetries that commute with every chosen swap. */
  readonly commuting: readonly Pencil[];
}

/** The spans of the chosen swaps. */
class Independence {
  private readonly directions: Span;
  private readonly forms: Span;

  constructor(private readonly swaps: readonly Transvection[]) {
    this.directions = new Span(swaps.map(({ direction }) => direction));
    this.forms = new Span(swaps.map(({ form }) => form & ~CONSTANT));
  }

  /** The members of these pencils that are independent of the chosen swaps. */
  *candidates(pencils: readonly Pencil[]): Generator<Transvection> {
    for (const { direction, base, span } of pencils) {
      if (this.directions.has(direction)) continue;
      for (const form of cosetOf(base, span)) if (!this.forms.has(form & ~CONSTANT)) yield { direction, form };
    }
  }

  /** At most so many more independent swaps can be drawn from these pencils; counting stops at `enough`. */
  room(pencils: readonly Pencil[], enough: number): number {
    const directions = new Span(this.directions.basis);
    const forms = new Span(this.forms.basis);
    const isNew = (form: number): boolean => !this.forms.has(form & ~CONSTANT);
    const room = (): number => Math.min(directions.rank, forms.rank) - this.swaps.length;
    for (const { direction, base, span } of pencils) {
      if (room() >= enough) break;
      if (this.directions.has(direction) || !(isNew(base) || span.some(isNew))) continue;
      directions.add(direction);
      forms.add(base & ~CONSTANT);
      for (const form of span) forms.add(form & ~CONSTANT);
    }
    return Math.min(enough, room());
  }
}

/** The fewest states of `inputs` inputs in classes of at most `largest`, given so many swaps. Large classes pay best. */
function fewestStates(inputs: number, largest: number, swaps: number): number {
  if (inputs === 0) return 1;
  const size = Math.min(inputs, largest, swaps + 1);
  return (size + 1) * fewestStates(inputs - size, largest, swaps - size + 1);
}

class StarSearch {
  best: readonly Star[] | undefined;
  finished = true;
  private statesBelow: number;
  private readonly random: Random = new Random();

  constructor(
    private readonly inputs: number,
    private readonly options: CompleteSearch,
  ) {
    this.statesBelow = options.statesBelow;
  }

  visit({ stars, joining, commuting }: Node): void {
    this.options.budget.charge(WORK_PER_NODE + WORK_PER_PENCIL * (joining.length + commuting.length));
    const sizes = stars.map(({ length }) => length + 1);
    const free = sizes.reduce((left, size) => left - size, this.inputs);
    this.record(stars, stateCount(sizes) * 2 ** free);
    const independence = new Independence(stars.flat());
    const laterSwaps = independence.room(commuting, Math.max(0, free - 1));
    const lastSize = sizes.at(-1) ?? this.inputs;

    const growth = independence.room(joining, Math.min(free, (sizes.at(-2) ?? this.inputs) - lastSize));
    const grownBy = (more: number): number =>
      stateCount([...sizes.slice(0, -1), lastSize + more]) * fewestStates(free - more, lastSize + more, laterSwaps);
    const boundIfGrown = Math.min(...Array.from({ length: growth }, (_, i) => grownBy(i + 1)));
    for (const swap of this.distinct(independence.candidates(joining), commuting, boundIfGrown)) {
      this.visit({
        stars: [...stars.slice(0, -1), [...stars[stars.length - 1], swap]],
        joining: pencilsWith(joining, swap, 1),
        commuting: pencilsWith(commuting, swap, 0),
      });
    }

    const boundIfClosed = stateCount(sizes) * fewestStates(free, lastSize, laterSwaps);
    for (const swap of this.distinct(independence.candidates(commuting), commuting, boundIfClosed)) {
      this.visit({
        stars: [...stars, [swap]],
        joining: pencilsWith(commuting, swap, 1),
        commuting: pencilsWith(commuting, swap, 0),
      });
    }
  }

  private record(stars: readonly Star[], states: number): void {
    if (states >= this.statesBelow) return;
    this.statesBelow = states;
    this.best = stars;
  }

  /** One candidate of each orbit under `symmetries`, for as long as `bound` states would be an improvement. */
  private *distinct(
    candidates: Iterable<Transvection>,
    symmetries: readonly Pencil[],
    bound: number,
  ): Generator<Transvection> {
    if (bound >= this.statesBelow) return;
    const { budget } = this.options;
    const tried = new TriedSwaps(symmetries, this.random, budget);
    for (const swap of candidates) {
      budget.charge(WORK_PER_CANDIDATE);
      if (tried.has(swap)) continue;
      if (budget.spent) this.finished = false;
      else {
        budget.charge(WORK_PER_PENCIL * symmetries.length);
        yield swap;
      }
      if (!this.finished || bound >= this.statesBelow) return;
      tried.add(swap);
    }
  }
}

/** The verified factorisation with the fewest states that was found, and whether all possibilities were covered. */
export function searchCompletely(planes: Planes, options: CompleteSearch): { best?: Factorisation; finished: boolean } {
  const { stats } = options.budget;
  const commuting = stats.measure('transvections', () => symmetryPencils(planes, options.affine, options.budget));
  if (!commuting) return { finished: false };
  const search = new StarSearch(planes[0].inputs, options);
  stats.measure('complete', () => search.visit({ stars: [], joining: [], commuting }));
  stats.of('complete').proved += Number(search.finished);
  return { best: search.best && factorisationOfStars(planes, search.best, commuting), finished: search.finished };
}
