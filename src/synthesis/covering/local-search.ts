import type { Random } from '../../base/random.js';
import type { Effort } from '../effort.js';
import type { Rows, Table } from './table.js';

/**
 * Looks for a cover with few columns by swapping one column at a time. Rows that stay uncovered gain weight, which
 * drives the search out of local minima, as in Gao, Yao, Weise and Li's row weighting.
 */
export class LocalSearch {
  /** The smallest cover so far. */
  best: number[] = [];
  private readonly rows: Rows;
  private readonly columns: Rows;
  /** The weight that a column outside the cover would newly cover; for one inside, minus what it alone covers. */
  private readonly scores: Int32Array;
  private readonly changedAt: Int32Array;
  private readonly weights: Int32Array;
  /** For each row, the number of its columns in the cover, and their XOR, which names the column when it is one. */
  private readonly counts: Int32Array;
  private readonly coverers: Int32Array;
  private readonly uncovered: number[];
  /** The position of each uncovered row in `uncovered`. */
  private readonly places: Int32Array;
  private readonly chosen: number[] = [];
  private step = 0;
  private work = 0;

  /** Starts from a greedy cover. */
  constructor({ rows, columns }: Table) {
    this.rows = rows;
    this.columns = columns;
    this.scores = new Int32Array(columns.map((covered) => covered.length));
    this.changedAt = new Int32Array(columns.length).fill(-2);
    this.weights = new Int32Array(rows.length).fill(1);
    this.counts = new Int32Array(rows.length);
    this.coverers = new Int32Array(rows.length);
    this.uncovered = [...rows.keys()];
    this.places = Int32Array.from(this.uncovered);
    for (let row = 0; row < rows.length; row++) if (this.counts[row] === 0) this.add(this.bestOf(rows[row], false));
    this.recordCovers();
  }

  /** Goes on until `goal` columns suffice, or `patience` swaps in a row have found nothing smaller. */
  improve(goal: number, patience: number, random: Random, effort: Effort): void {
    const { uncovered, rows, weights, scores } = this;
    for (let idle = 0; idle < patience && this.best.length > goal && this.chosen.length > 0; idle++) {
      this.step++;
      this.remove(this.bestOf(this.chosen, true));
      this.add(this.bestOf(rows[random.pick(uncovered)], true));
      for (let i = 0; i < uncovered.length; i++) {
        const row = rows[uncovered[i]];
        weights[uncovered[i]]++;
        for (let k = 0; k < row.length; k++) scores[row[k]]++;
        this.work += row.length;
      }
      if (uncovered.length === 0) idle = 0;
      this.recordCovers();
      effort.spend(this.work);
      this.work = 0;
    }
  }

  /** While everything is covered, notes the cover and drops a column, so that the next cover found is smaller. */
  private recordCovers(): void {
    while (this.uncovered.length === 0 && this.chosen.length > 0) {
      const column = this.bestOf(this.chosen, false);
      if (this.scores[column] < 0) this.best = this.chosen.slice();
      this.remove(column);
    }
  }

  /** The highest score, and then the longest unchanged. With `avoidRecent`, not a column that has only just moved. */
  private bestOf(columns: readonly number[], avoidRecent: boolean): number {
    const { scores, changedAt } = this;
    const recent = avoidRecent ? this.step - 1 : Number.MAX_SAFE_INTEGER;
    let best = -1;
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      if (changedAt[column] >= recent) continue;
      const gain = best < 0 ? 1 : scores[column] - scores[best];
      if (gain > 0 || (gain === 0 && changedAt[column] < changedAt[best])) best = column;
    }
    this.work += columns.length;
    return best < 0 ? columns[0] : best;
  }

  private add(column: number): void {
    const { counts, coverers, scores, weights, uncovered, places } = this;
    const score = scores[column];
    for (const row of this.columns[column]) {
      if (++counts[row] === 2) scores[coverers[row]] += weights[row];
      coverers[row] ^= column;
      if (counts[row] > 1) continue;
      this.shiftScores(row, -weights[row]);
      const last = uncovered[uncovered.length - 1];
      uncovered[places[row]] = last;
      places[last] = places[row];
      uncovered.pop();
    }
    scores[column] = -score;
    this.changedAt[column] = this.step;
    this.chosen.push(column);
  }

  private remove(column: number): void {
    const { counts, coverers, scores, weights, chosen } = this;
    const score = scores[column];
    for (const row of this.columns[column]) {
      coverers[row] ^= column;
      if (--counts[row] === 1) scores[coverers[row]] -= weights[row];
      if (counts[row] > 0) continue;
      this.shiftScores(row, weights[row]);
      this.places[row] = this.uncovered.push(row) - 1;
    }
    scores[column] = -score;
    this.changedAt[column] = this.step;
    chosen[chosen.indexOf(column)] = chosen[chosen.length - 1];
    chosen.pop();
  }

  private shiftScores(row: number, change: number): void {
    const columns = this.rows[row];
    for (let i = 0; i < columns.length; i++) this.scores[columns[i]] += change;
    this.work += 10 + columns.length;
  }
}
