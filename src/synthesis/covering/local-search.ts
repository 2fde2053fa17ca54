import type { Random } from '../../base/random.js';
import type { Effort } from '../effort.js';
import type { Lists } from './lists.js';
import { positions, type Table } from './table.js';

/**
 * Looks for a cover with few columns by swapping one column at a time. Rows that stay uncovered gain weight, which
 * drives the search out of local minima, as in Gao, Yao, Weise and Li's row weighting.
 */
export class LocalSearch {
  /** The smallest cover so far. */
  best: Int32Array = new Int32Array(0);
  private readonly rows: Lists;
  private readonly columns: Lists;
  /** The weight that a column outside the cover would newly cover; for one inside, minus what it alone covers. */
  private readonly scores: Int32Array;
  private readonly changedAt: Int32Array;
  private readonly weights: Int32Array;
  /** For each row, the number of its columns in the cover, and their XOR, which names the column when it is one. */
  private readonly counts: Int32Array;
  private readonly coverers: Int32Array;
  private readonly uncovered: Int32Array;
  private uncoveredCount = 0;
  /** The position of each uncovered row in `uncovered`. */
  private readonly places: Int32Array;
  private readonly chosen: Int32Array;
  private chosenCount = 0;
  private step = 0;
  private work = 0;

  /** Starts from a greedy cover. */
  constructor({ rows, columns }: Table) {
    this.rows = rows;
    this.columns = columns;
    this.scores = new Int32Array(columns.count);
    this.changedAt = new Int32Array(columns.count).fill(-2);
    this.weights = new Int32Array(rows.count);
    this.counts = new Int32Array(rows.count);
    this.coverers = new Int32Array(rows.count);
    this.uncovered = positions(rows.count);
    this.uncoveredCount = rows.count;
    this.places = positions(rows.count);
    this.chosen = new Int32Array(rows.count);
    this.weighUncovered();
    for (let row = 0; row < rows.count; row++) if (this.counts[row] === 0) this.cover(row, 1);
    this.recordCovers();
  }

  /** Goes on until `goal` columns suffice, or `patience` swaps in a row have found nothing smaller. */
  improve(goal: number, patience: number, random: Random, effort: Effort): void {
    for (let idle = 0; idle < patience && this.best.length > goal && this.chosenCount > 0; idle++) {
      const recent = this.step++;
      this.remove(this.bestOf(this.chosen, 0, this.chosenCount, recent));
      this.cover(this.uncovered[random.below(this.uncoveredCount)], recent);
      this.weighUncovered();
      if (this.uncoveredCount === 0) idle = 0;
      this.recordCovers();
      effort.spend(this.work);
      this.work = 0;
    }
  }

  private weighUncovered(): void {
    for (let i = 0; i < this.uncoveredCount; i++) {
      this.weights[this.uncovered[i]]++;
      this.shiftScores(this.uncovered[i], 1);
    }
  }

  /** While everything is covered, notes the cover and drops a column, so that the next cover found is smaller. */
  private recordCovers(): void {
    while (this.uncoveredCount === 0 && this.chosenCount > 0) {
      const place = this.bestOf(this.chosen, 0, this.chosenCount, this.step + 1);
      if (this.scores[this.chosen[place]] < 0) this.best = this.chosen.slice(0, this.chosenCount);
      this.remove(place);
    }
  }

  /**
   * The place, in a stretch of columns, of the one with the highest score, and then the longest unchanged. One that
   * moved at step `recent` or later is taken only if all did.
   */
  private bestOf(columns: Int32Array, start: number, end: number, recent: number): number {
    const { scores, changedAt } = this;
    let best = -1;
    let bestScore = 0;
    let bestChange = 0;
    for (let i = start; i < end; i++) {
      const score = scores[columns[i]];
      if (score < bestScore && best >= 0) continue;
      const change = changedAt[columns[i]];
      if (change >= recent || (score === bestScore && change >= bestChange && best >= 0)) continue;
      best = i;
      bestScore = score;
      bestChange = change;
    }
    this.work += end - start;
    return Math.max(best, start);
  }

  private cover(row: number, recent: number): void {
    const { starts, items } = this.rows;
    this.add(items[this.bestOf(items, starts[row], starts[row + 1], recent)]);
  }

  private add(column: number): void {
    const { counts, coverers, scores, weights, uncovered, places } = this;
    const { starts, items } = this.columns;
    const score = scores[column];
    for (let i = starts[column]; i < starts[column + 1]; i++) {
      const row = items[i];
      if (++counts[row] === 2) scores[coverers[row]] += weights[row];
      coverers[row] ^= column;
      if (counts[row] > 1) continue;
      this.shiftScores(row, -weights[row]);
      const last = uncovered[--this.uncoveredCount];
      uncovered[places[row]] = last;
      places[last] = places[row];
    }
    scores[column] = -score;
    this.changedAt[column] = this.step;
    this.chosen[this.chosenCount++] = column;
  }

  /** Takes out the column at a place in `chosen`. */
  private remove(place: number): void {
    const { counts, coverers, scores, weights, chosen } = this;
    const { starts, items } = this.columns;
    const column = chosen[place];
    const score = scores[column];
    for (let i = starts[column]; i < starts[column + 1]; i++) {
      const row = items[i];
      coverers[row] ^= column;
      if (--counts[row] === 1) scores[coverers[row]] -= weights[row];
      if (counts[row] > 0) continue;
      this.shiftScores(row, weights[row]);
      this.places[row] = this.uncoveredCount;
      this.uncovered[this.uncoveredCount++] = row;
    }
    scores[column] = -score;
    this.changedAt[column] = this.step;
    chosen[place] = chosen[--this.chosenCount];
  }

  private shiftScores(row: number, change: number): void {
    const { scores } = this;
    const { starts, items } = this.rows;
    const end = starts[row + 1];
    for (let i = starts[row]; i < end; i++) scores[items[i]] += change;
    this.work += 10 + end - starts[row];
  }
}
