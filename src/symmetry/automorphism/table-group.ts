import { fromCycles, identity, type Permutation } from '../../algebra/permutation.js';
import { PermutationGroup } from '../../algebra/permutation-group.js';
import { popcount } from '../../base/bits.js';
import { GatefoldError } from '../../base/errors.js';
import { UnionFind } from '../../base/union-find.js';
import { permuteInputs, type TruthTable, tablesEqual } from '../../logic/truth-table.js';
import { mix } from './hash.js';

/** The search keeps a word for each row at each of its levels. */
export const MAX_TABLE_GROUP_INPUTS = 20;

/** The rows as seen once some inputs are singled out. */
interface View {
  readonly chosen: readonly number[];
  /** For each row, a hash of its values, its weight and its bits at the chosen inputs. */
  readonly labels: Int32Array;
  /** For each input, the sum of the labels of the rows on which it is 1. A symmetry preserves these. */
  readonly signatures: readonly number[];
}

function viewOf(labels: Int32Array, chosen: readonly number[]): View {
  const sums = labels.slice();
  const signatures: number[] = [];
  // Folding the upper half onto the lower gives every input's sum in linear time.
  for (let half = sums.length >> 1; half > 0; half >>= 1) {
    let signature = 0;
    for (let row = 0; row < half; row++) {
      signature = (signature + sums[half + row]) | 0;
      sums[row] += sums[half + row];
    }
    signatures.push(signature);
  }
  return { chosen, labels, signatures: signatures.reverse() };
}

function choose({ labels, chosen }: View, input: number): View {
  const next = new Int32Array(labels.length);
  for (let row = 0; row < next.length; row++) next[row] = mix(labels[row], (row >> input) & 1);
  return viewOf(next, [...chosen, input]);
}

function unchosen({ chosen, signatures }: View): number[] {
  return identity(signatures.length).filter((input) => !chosen.includes(input));
}

function withSignature(view: View, signature: number): number[] {
  return unchosen(view).filter((input) => view.signatures[input] === signature);
}

class TableSearch {
  /** Each view singles out one more input than the one before. The last tells all the others apart. */
  private readonly path: View[];
  private readonly inputs: number;

  constructor(
    private readonly tables: readonly TruthTable[],
    private readonly colours: readonly number[],
  ) {
    this.inputs = colours.length;
    this.path = [viewOf(this.firstLabels(), [])];
    for (let view = this.path[0]; ; this.path.push(view)) {
      const { signatures } = view;
      const open = unchosen(view);
      const tied = open.find((a) => open.some((b) => b !== a && signatures[a] === signatures[b]));
      if (tied === undefined) break;
      view = choose(view, tied);
    }
  }

  /** Works from the deepest stabiliser up, so that each generator found spares the search of a whole orbit. */
  generators(): Permutation[] {
    const found: Permutation[] = [];
    const orbits = new UnionFind(this.inputs);
    for (let depth = this.path.length - 2; depth >= 0; depth--) {
      const view = this.path[depth];
      const base = this.path[depth + 1].chosen[depth];
      for (const image of withSignature(view, view.signatures[base])) {
        if (orbits.find(image) === orbits.find(base)) continue;
        const swap = fromCycles(this.inputs, [[base, image]]);
        const symmetry = this.holds(swap) ? swap : this.complete(choose(view, image));
        if (!symmetry) continue;
        found.push(symmetry);
        for (const [input, target] of symmetry.entries()) orbits.union(input, target);
      }
    }
    return found.reverse();
  }

  private firstLabels(): Int32Array {
    const labels = new Int32Array(1 << this.inputs);
    for (const [input, colour] of this.colours.entries()) {
      const weight = mix(colour, 0);
      for (let row = 0; row < 1 << input; row++) labels[row + (1 << input)] = labels[row] + weight;
    }
    for (const { words } of this.tables) {
      for (let row = 0; row < labels.length; row++) {
        labels[row] = mix(labels[row], 2 * popcount(row) + ((words[row >> 5] >> row) & 1));
      }
    }
    return labels;
  }

  /** A symmetry that takes the path's chosen inputs to those of this view. */
  private complete(view: View): Permutation | undefined {
    const depth = view.chosen.length;
    const model = this.path[depth];
    const images = identity(this.inputs);
    for (const [i, input] of model.chosen.entries()) images[input] = view.chosen[i];
    for (const input of unchosen(model)) {
      const alike = withSignature(view, model.signatures[input]);
      if (alike.length !== withSignature(model, model.signatures[input]).length) return undefined;
      images[input] = alike[0];
    }
    if (depth === this.path.length - 1) return this.holds(images) ? images : undefined;
    for (const image of withSignature(view, model.signatures[this.path[depth + 1].chosen[depth]])) {
      const symmetry = this.complete(choose(view, image));
      if (symmetry) return symmetry;
    }
    return undefined;
  }

  private holds(p: Permutation): boolean {
    const { colours, tables } = this;
    return (
      p.every((image, input) => colours[image] === colours[input]) &&
      tables.every((table) => tablesEqual(table, permuteInputs(table, p)))
    );
  }
}

/**
 * The exact group of the input permutations that leave every one of these tables unchanged. For a function with
 * don't-cares, give both its `value` and its `care`. An input may go only to an input of the same colour.
 */
export function tableGroup(
  inputs: number,
  tables: readonly TruthTable[],
  colours: readonly (number | string)[] = Array(inputs).fill(0),
): PermutationGroup {
  if (inputs > MAX_TABLE_GROUP_INPUTS) {
    throw new GatefoldError(`the group of a table is limited to ${MAX_TABLE_GROUP_INPUTS} inputs, not ${inputs}`);
  }
  if (colours.length !== inputs || tables.some((table) => table.inputs !== inputs)) {
    throw new GatefoldError(`every table, and the list of colours, must have ${inputs} inputs`);
  }
  const numbered = colours.map((colour) => colours.indexOf(colour));
  return new PermutationGroup(inputs, new TableSearch(tables, numbered).generators());
}
