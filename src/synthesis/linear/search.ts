import { transpose } from '../../algebra/gf2/matrix.js';
import type { SingleBit } from '../../algebra/gf2/single-bit.js';
import { onesOf } from '../../algebra/gf2/span.js';
import type { Circuit } from '../../logic/circuit.js';
import { ConeWalker } from '../../logic/cone.js';
import { tabulate } from '../../logic/tabulate.js';
import { combine } from '../../logic/truth-table.js';
import { collapseTables } from '../../symmetry/linear/collapse.js';
import { MAX_LINEAR_INPUTS } from '../../symmetry/linear/limits.js';
import type { Context } from '../minimize/single.js';
import type { Basis, BasisSpace } from './basis-space.js';

const SEARCH_STEPS = 150_000_000;
/** The search ends after this many descents in a row that find nothing cheaper. */
const PATIENCE = 60;
const MAX_KICKS = 4;
const MAX_FINALISTS = 24;

/** The cheapest bases that an iterated descent over single-bit matrices finds, cheapest first. */
export function promisingBases(circuit: Circuit, space: BasisSpace, { effort, random }: Context): Basis[] {
  let finalists: Basis[] = [];
  const note = (basis: Basis): void => {
    const isNew = !finalists.some((other) => basisKey(other) === basisKey(basis));
    if (isNew) finalists = [...finalists, basis].sort((a, b) => a.cost - b.cost).slice(0, MAX_FINALISTS);
  };
  effort.attempt(SEARCH_STEPS, () => {
    let current = collapsingMoves(circuit).reduce((basis, move) => space.moved(basis, move), space.identity);
    const moves = random.shuffle(space.moves(current));
    note(current);
    for (let idle = 0; idle < PATIENCE * Math.sqrt(effort.scale) && moves.length > 0; idle++) {
      const record = finalists[0].cost;
      for (let failures = 0, next = random.below(moves.length); failures < moves.length; failures++, next++) {
        space.keepOnly(() => [current, ...finalists]);
        const neighbour = space.moved(current, moves[next % moves.length]);
        if (neighbour.cost >= current.cost) continue;
        current = neighbour;
        failures = -1;
        // A descent may be cut short at any move, so a new best is noted at once.
        if (current.cost < finalists[0].cost) note(current);
      }
      note(current);
      if (finalists[0].cost < record) idle = 0;
      if (random.below(2) === 0) current = finalists[0];
      for (let kicks = 2 + random.below(MAX_KICKS - 1); kicks > 0; kicks--)
        current = space.moved(current, random.pick(moves));
    }
  });
  return finalists;
}

/** Equal for bases that differ only in the order of their new inputs. */
export function basisKey({ sums }: Basis): string {
  return sums.map(String).sort().join(' ');
}

/** The single-bit matrices after which the outputs depend on as few inputs as any linear map allows. */
function collapsingMoves({ aig, outputs }: Circuit): SingleBit[] {
  const cone = new ConeWalker(aig).extract(outputs.flatMap(({ literal, care }) => [literal, care]));
  if (cone.support.length > MAX_LINEAR_INPUTS) return [];
  const tables = tabulate(cone.aig, cone.roots);
  const { matrix, kept } = collapseTables(tables.map((table, i) => combine(table, tables[i | 1], (a, b) => a & b)));
  return transpose(matrix).rows.flatMap((sum, j) =>
    onesOf(sum)
      .filter((input) => input !== kept[j])
      .map((input) => ({ row: cone.support[input], column: cone.support[kept[j]] })),
  );
}
