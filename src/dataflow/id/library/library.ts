import { MAX_FAMILY } from '../array-words.js';
import { parseProgram } from '../parse-statements.js';
import type { Clause, TypeExpression } from '../syntax.js';
import { arrayFamily } from './arrays.js';
import { LISTS, zipFamily } from './lists.js';
import { NUMBERS } from './numbers.js';
import { TEXTS } from './texts.js';

// The standard library is written in Id. Each entry starts a line with `typeof`, and is parsed only when it is used.
// An entry that has no definition is a primitive. A name that starts with `~` is the library's own, and so are the
// types `*number`, `*ordered`, `*comparable`, `~readable_N` (a functional array or an I-array) and `~any_N`.
// Definitions use no overloaded name but `bounds`, so they compile without being type-checked.

const OTHERS = `
typeof fst = (*0, *1) -> *0; def fst (a, _) = a;
typeof snd = (*0, *1) -> *1; def snd (_, b) = b;
typeof compose = (*1 -> *2) -> (*0 -> *1) -> *0 -> *2; def compose f g x = f (g x);
typeof error = string -> *0;
typeof same? = *0 -> *0 -> bool;
typeof bounds = *0 -> *1;
% An I-array that nothing else will store into, as a functional array.
typeof ~functional = *0 -> *1;

% A thunk is a closure. Whoever first takes its flag computes the value, and the others wait for it.
typeof ~delay = (void -> *0) -> void -> *0;
def ~delay f =
  { fresh = mk_M_array (0, 0); fresh![0] = true; cell = I_array (0, 0)
  in {fun () = { first = fresh![0]; fresh![0] = ~after false first; if first then cell[0] = f () in cell[0] }} };
typeof force = delay *0 -> *0; def force thunk = ~functional thunk ();
`;

/** Operators, and other spellings of standard names. */
const SYNONYMS: ReadonlyMap<string, string> = new Map(
  `+ plus, - minus, * times, / ~quotient, ^ ~power, < lt, <= le, > gt, >= ge, == ~eq, <> ne, and ~and, or ~or,
   : cons, ++ append, unary- negate, conc~list append, first_n take, nthtl drop, null? nil?, ln log, ceil ceiling,
   fix truncate, trunc truncate, vector i_array, map_list map~list, foldl_list foldl~list, foldr_list foldr~list`
    .split(/,\s+/)
    .map((pair): [string, string] => [pair.split(' ')[0], pair.split(' ')[1]]),
);

export interface Entry {
  /** The name under which a primitive is known. */
  readonly key: string;
  readonly type: TypeExpression;
  readonly clauses?: readonly Clause[];
}

let texts: ReadonlyMap<string, string> | undefined;
const entries: Map<string, Entry> = new Map();

function fixedTexts(): ReadonlyMap<string, string> {
  texts ??= new Map(
    (NUMBERS + LISTS + TEXTS + OTHERS)
      .split(/^(?=typeof )/m)
      .slice(1)
      .map((text) => [text.split(' ', 2)[1], text]),
  );
  return texts;
}

function parseEntry(key: string, text: string): Entry {
  const [signature, definition] = parseProgram({ name: '<library>', text }).statements;
  if (signature.kind !== 'typeof') throw new Error(`the library gives '${key}' no type`);
  const { type } = signature;
  if (definition?.kind === 'def') return { key, type, clauses: definition.clauses };
  const original = definition?.kind === 'bind' && definition.value.kind === 'name' ? definition.value.name.key : key;
  return { ...(original === key ? { key } : (standardEntry(original) ?? { key })), type };
}

/** A standard name that is not overloaded. */
export function standardEntry(given: string): Entry | undefined {
  const key = SYNONYMS.get(given) ?? given;
  const known = entries.get(key);
  if (known) return known;
  const text = fixedTexts().get(key) ?? arrayFamily(key) ?? zipFamily(key, MAX_FAMILY);
  const entry = text === undefined ? undefined : parseEntry(key, text);
  if (entry) entries.set(key, entry);
  return entry;
}

/** For each overloaded name, the types that it has instances for. `arrays` stands for one of each rank. */
const OVERLOADS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    length: 'list string',
    nth: 'list string',
    conc: 'list string',
    map: 'list string arrays',
    foldl: 'list arrays',
    foldr: 'list arrays',
    map_foldl: 'list arrays',
    map_foldr: 'list arrays',
    fold: 'arrays',
    select: 'arrays',
    hash: 'string symbol',
    to_uc: 'string char',
    to_lc: 'string char',
    eq: 'list arrays',
  }),
);
/** `fill` takes tuples of up to so many arrays. More need the full name, such as `fill~9_arrays`. */
const MAX_FILLED = 8;

/** The instances of an overloaded standard name. The first is taken where the types leave the choice open. */
export function standardInstances(key: string, ranks: readonly number[]): string[] | undefined {
  if (key === 'atan') return ['~atan', 'atan2'];
  if (key === 'bounds') return ranks.map((rank) => `~bounds_${rank}`);
  if (key === 'fill') {
    return ranks.flatMap((rank) => Array.from({ length: MAX_FILLED }, (_, k) => `fill~${k + 1}_${rank}d_arrays`));
  }
  const instances = OVERLOADS.get(key)
    ?.split(' ')
    .flatMap((type) => (type === 'arrays' ? ranks.map((rank) => `${key}~${rank}d_array`) : `${key}~${type}`));
  return key === 'eq' && instances ? ['~eq', ...instances] : instances;
}

export function isPrivate(key: string): boolean {
  return key.startsWith('~');
}

/** The names of the library, with one member of each family. */
export function standardNames(): string[] {
  const families = 'I_array I_matrix mk_M_array mk_M_matrix make_array make_matrix zip2 unzip2 atan fill'.split(' ');
  return [...fixedTexts().keys(), ...OVERLOADS.keys(), ...SYNONYMS.keys(), ...families].filter(
    (key) => /^\w/.test(key) && key !== 'unary-',
  );
}
