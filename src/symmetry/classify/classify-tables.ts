import type { Progress } from '../../base/budget.js';
import { GatefoldError } from '../../base/errors.js';
import type { TruthTable } from '../../logic/truth-table.js';
import { rowMask, wordCount } from '../../logic/truth-table.js';
import { tableGroup } from '../automorphism/table-group.js';
import { type GroupSummary, SummaryList } from './summary.js';
import { WordClassifier } from './word-classifier.js';
import { MAX_WORD_INPUTS } from './word-kernel.js';

/** Function i has the group `groups[positions[i]]`. */
export interface TableClassification {
  readonly groups: readonly GroupSummary[];
  readonly positions: Int32Array;
}

/** The table at a position among tables that lie end to end. */
export function tableAt(inputs: number, words: Int32Array, position: number): TruthTable {
  const size = wordCount(inputs);
  return { inputs, words: words.subarray(position * size, (position + 1) * size) };
}

function inTwoWords(inputs: number, words: Int32Array): Int32Array {
  if (inputs === MAX_WORD_INPUTS) return words;
  const wide = new Int32Array(2 * words.length);
  for (let i = 0; i < words.length; i++) wide[2 * i] = words[i] & rowMask(inputs);
  return wide;
}

/** The exact group of each of many functions of one size, whose tables' words lie end to end. */
export function classifyTables(inputs: number, words: Int32Array, onProgress?: Progress): TableClassification {
  const count = words.length / wordCount(inputs);
  if (!Number.isInteger(count)) {
    throw new GatefoldError(`${words.length} words are not a whole number of tables of ${inputs} inputs`);
  }
  const list = new SummaryList();
  if (inputs > 0 && inputs <= MAX_WORD_INPUTS) {
    return { groups: list.summaries, positions: new WordClassifier(inputs, list).classify(inTwoWords(inputs, words)) };
  }
  const positions = new Int32Array(count).map((_, i) => {
    onProgress?.(i, count);
    const group = tableGroup(inputs, [tableAt(inputs, words, i)]);
    return list.positionOf(group.generators.join(' '), () => group);
  });
  return { groups: list.summaries, positions };
}
