import type { Budget } from '../../../base/budget.js';
import { swapClasses } from '../../../logic/arithmetic/swap-classes.js';
import { type Output, placeOf } from '../output.js';
import type { Search } from '../search.js';
import { N } from '../types.js';

/** `classes` hold input nodes. If `exact`, they make up the support, and no other pair can be swapped. */
function enter(output: Output, classes: readonly (readonly number[])[], exact: boolean): void {
  const { ledger } = output;
  const classOf = new Int32Array(ledger.inputs).fill(-1);
  for (const [i, nodes] of classes.entries()) {
    const members = nodes.map((node) => placeOf(output, node)).filter((a) => a >= 0);
    for (const a of members) classOf[a] = i;
  }
  if (exact) ledger.settleSupport((a) => classOf[a] >= 0);
  ledger.eachOpen((a, b) => {
    if (classOf[a] >= 0 && classOf[a] === classOf[b]) ledger.prove(a, b, N);
    else if (exact) ledger.refute(a, b, N);
  });
}

/** Reads swaps off the polynomials of the words that the outputs are bits of, or that they count. */
export function useArithmetic(search: Search, wanted: readonly Output[], budget: Budget): void {
  const outputs = wanted.filter(({ ledger }) => ledger.complete && !ledger.settled);
  if (outputs.length === 0 || budget.spent) return;
  budget.stats.measure('arithmetic', () => {
    const { aig, roots, support } = search.coneOf(...outputs);
    const values = outputs.map((_, i) => roots[2 * i]);
    for (const [i, found] of swapClasses(aig, values, { budget, seed: search.context.random.word() }).entries()) {
      if (!found) continue;
      const { openPairs } = outputs[i].ledger;
      const classes = found.classes.map((members) => members.map((input) => support[input] + 1));
      enter(outputs[i], classes, found.exact);
      budget.stats.of('arithmetic').proved += openPairs - outputs[i].ledger.openPairs;
    }
  });
}
