// The standard names of the sequential evaluator. It checks no types: an overloaded name looks at its argument.
import { arrayKindIn } from '../../src/dataflow/id/array-words.js';
import { standardEntry } from '../../src/dataflow/id/library/library.js';
import { known } from './evaluator-cells.js';
import { allocator, PRIMITIVES } from './evaluator-values.js';

/** For each overloaded name, its number of arguments and the one that decides. */
const OVERLOADED = {
  length: [1, 0],
  nth: [2, 1],
  conc: [2, 0],
  map: [2, 1],
  foldl: [3, 2],
  foldr: [3, 2],
  fold: [3, 2],
  map_foldl: [3, 2],
  map_foldr: [3, 2],
  select: [2, 0],
  hash: [2, 1],
  to_uc: [1, 0],
  to_lc: [1, 0],
};

/** An environment that makes each standard function when it is first used. */
export function standardEnvironment(closure, apply) {
  const made = Object.create(null);
  const overloaded = (key, [arity, deciding]) => ({
    arity,
    given: [],
    *call(cells, group) {
      const value = yield cells[deciding];
      const type = value.sort ?? (value.cells ? `${value.rank}d_array` : 'list');
      return yield* apply(yield standard[`${key}~${type}`], cells, group);
    },
  });
  const meaning = (key) => {
    if (Object.hasOwn(PRIMITIVES, key)) return known(PRIMITIVES[key]);
    if (Object.hasOwn(OVERLOADED, key)) return known(overloaded(key, OVERLOADED[key]));
    const entry = standardEntry(key);
    if (!entry || entry.key !== key) return entry && standard[entry.key];
    return known(entry.clauses ? closure(entry.clauses, standard) : allocator(arrayKindIn(key).rank));
  };
  const standard = new Proxy(made, { get: (_, key: string) => (made[key] ??= meaning(key)) });
  return standard;
}
