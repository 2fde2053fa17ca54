// Seeded Id programs that are well typed, end, and have one result whatever the order of their tokens.
import { Random } from '../../src/base/random.js';

const KINDS = [
  'int',
  'int',
  'int',
  'bool',
  'list',
  'pair',
  'array',
  'function',
  'tree',
  'string',
  'char',
  'symbol',
  'record',
  'cube',
  'stack',
  'thunk',
] as const;
type Kind = (typeof KINDS)[number];

const HELPERS = `
typesyn count = int;
type tree = Leaf | Fork tree count tree;
type item = {record size = int; label = string; kept = tree};
type cell = Cell int .int !int;
type account = {record owner = .char; balance = !int};
abstype stack typeof empty = stack; typeof push = int -> stack -> stack; typeof top = stack -> int
  rep (list int) { empty = Nil; def push x xs = x : xs; def top (x : _) = x |.. top _ = 0 };
def weigh Leaf = 0 | weigh (Fork l x r) = mod (weigh l + x + 2 * weigh r) 1000;
def insert x Leaf = Fork Leaf x Leaf
  | insert x (Fork l y r) = if x < y then Fork (insert x l) y r else Fork l y (insert x r);
def twice f x = f (f x);
def blend a b c = mod (a + 2 * b + 3 * c) 1000;
def bump m v = { m![0] = m![0] + v };
def shorten s = substring s 0 (min 4 (length s));
`;

class Writer {
  private names = 0;
  private readonly random: Random;

  /** With `slips`, one part in so many has the wrong type. */
  constructor(
    seed: number,
    private readonly slips = 0,
  ) {
    this.random = new Random(seed);
  }

  fresh = () => `v${this.names++}`;
  limit = () => this.random.pick(['', '', '', 'sequential', 'unbounded', `bound ${1 + this.random.below(4)}`]);

  of(kind: Kind, scope, depth: number): string {
    if (this.slips > 0 && this.random.below(this.slips) === 0) return this.leaf(this.random.pick(KINDS));
    const visible = scope.filter((entry) => entry.kind === kind);
    if (visible.length > 0 && (depth <= 0 || this.random.below(5) === 0)) return this.random.pick(visible).name;
    if (depth <= 0) return this.leaf(kind);
    // `e('int', { x: 'list' })` is an integer expression that may also use the list x.
    const e = (wanted: Kind, extra = {}) =>
      this.of(
        wanted,
        [...scope, ...Object.entries(extra).map(([name, k]) => ({ name, kind: k }))],
        depth - 1 - this.random.below(2),
      );
    const forms =
      this.random.below(4) === 0 ? this.anyKind(kind, e) : this[kind](e, this.fresh(), this.fresh(), this.fresh());
    return `(${this.random.pick(forms)()})`;
  }

  leaf(kind: Kind) {
    const n = this.random.below(12);
    const leaves = { int: `${n}`, bool: `(${n} < 6)`, list: `(${n} : 2 : Nil)`, pair: `(${n}, 1)`, tree: 'Leaf' };
    const texts = { string: `"${'aB1'.slice(n % 4)}"`, char: `'${'aZ5 '[n % 4]}'`, symbol: `\\s${n % 2}` };
    const objects = {
      record: `{record label = "r"; size = ${n}; kept = Leaf}`,
      cube: `{3D_array (0, 1), (1, 2), (-1, 0) of ${n} 1 2 3 4 5 6 7}`,
      stack: `(push ${n} empty)`,
      thunk: `{# ${n}}`,
    };
    return {
      ...leaves,
      ...texts,
      ...objects,
      array: `{array (0, 3) of [i] = i + ${n} || i <- 0 to 3}`,
      function: `(blend ${n} 1)`,
    }[kind];
  }

  anyKind(kind: Kind, e) {
    const [x, y, z] = [this.fresh(), this.fresh(), this.fresh()];
    const [first, second] = [this.random.pick(KINDS), this.random.pick(KINDS)];
    return [
      () => `if ${e('bool')} then ${e(kind)} else ${e(kind)}`,
      () => {
        const bindings = this.random.shuffle([`${x} = ${e(first)}`, `${y} = ${e(second, { [x]: first })}`]);
        return `{ ${bindings.join('; ')} in ${e(kind, { [x]: first, [y]: second })} }`;
      },
      () => `{ ${x} = ${e(first)}; --- ${y} = ${e(second, { [x]: first })} in ${e(kind, { [y]: second })} }`,
      () =>
        `{case ${e('list')} of Nil = ${e(kind)} | 2 : _ = ${e(kind)} | ${x} : ${y} = ${e(kind, { [x]: 'int', [y]: 'list' })}}`,
      () => `{ ${x}, ${y} = ${e('pair')} in ${e(kind, { [x]: 'int', [y]: 'int' })} }`,
      () =>
        `{ def ${z} 0 ${x} = ${x} | ${z} ${y} ${x} = ${z} (${y} - 1) ${e(kind, { [x]: kind, [y]: 'int' })} in ${z} (mod ${e('int')} 3) ${e(kind)} }`,
      () =>
        `{ ${x} = ${e(kind)} in {for ${y} <- 1 to mod ${e('int')} 4 ${this.limit()} do next ${x} = ${e(kind, { [x]: kind, [y]: 'int' })} finally ${x}} }`,
      () =>
        `{case ${e('char')}, ${e('symbol')} of 'a', _ = ${e(kind)} | '5', \\s1 = ${e(kind)} |.. ${x}, _ = ${e(kind, { [x]: 'char' })}}`,
      () => `{ ${x} = ${e('int')} in if ${x} == ${x} then ${e(kind)} else error "unreachable" }`,
      () => `{ ( ${x} = ${e(first)}; --- ${y} = ${e(kind, { [x]: first })} ) ${z} = ${e(second)} in ${y} }`,
      () => `{seq ${e(first)}; ${e(kind)}}`,
    ];
  }

  int(e, x, y, z) {
    return [
      () => `mod (${e('int')} ${this.random.pick(['+', '-', '*'])} ${e('int')}) 997`,
      () => `${this.random.pick(['min', 'max'])} ${e('int')} ${e('int')}`,
      () => `${this.random.pick(['div', 'quo', 'rem'])} (-${e('int')}) (1 + abs ${e('int')})`,
      () => `${this.random.pick(['floor', 'round', 'truncate'])} (${e('int')} / 4 + 0.5)`,
      () => `${e('function')} ${e('int')}`,
      () => `${e('array')}[mod ${e('int')} 4]`,
      () => `${this.random.pick(['sum', 'length', 'foldl (blend 1) 0', 'foldr max 0'])} ${e('list')}`,
      () => `weigh ${e('tree')}`,
      () =>
        this.random.pick([
          () => `length ${e('string')}`,
          () => `hash 97 ${e(this.random.pick(['string', 'symbol']))}`,
          () => `char_to_int ${e('char')}`,
        ])(),
      () =>
        this.random.pick([
          () => `${e('record')}.size`,
          () => `top ${e('stack')}`,
          () => `force ${e('thunk')}`,
          () => `round (9.0 * atan (float ${e('int')}) 7.0)`,
        ])(),
      () => `{ ${x} = mod ${e('int')} 2, 2, mod ${e('int')} 2 - 1 in ${e('cube')}[${x}] }`,
      () => `${this.random.pick(['foldl', 'foldr', 'fold'])} (blend 1) 0 ${e(this.random.pick(['array', 'cube']))}`,
      () =>
        `{ ${x} = Cell ${e('int')} _ ${e('int')}; ${x}.Cell_2 = ${e('int')}; Cell _ ${y} (!${z}) = ${x}; ${x}!Cell_3 = ${y} + ${z}; --- in mod (${x}!!Cell_3 + ${x}.Cell_1) 997 }`,
      // The barrier orders the iterations, which would not commute.
      () =>
        `{ ${x} = {record balance = ${e('int')}}; ${x}.owner = ${e('char')}; {for ${y} <- 1 to 3 do ${x}!balance = blend ${e('int', { [y]: 'int' })} ${x}!balance (char_to_int ${x}.owner); ---}; --- in ${x}!balance }`,
      () =>
        `{ ${x} = 0 in {for ${y} <- ${e('list')} ${this.limit()} do if ${e('bool', { [y]: 'int' })} then next ${x} = ${x} + ${y} finally ${x}} }`,
      () =>
        `{ ${x} = 0; ${y} = 1 in {while ${x} < 3 ${this.limit()} do next ${x} = ${x} + 1; next ${y} = ${e('int', { [y]: 'int' })} finally ${y}} }`,
      () =>
        `{ ${x} = mk_M_array (0, 0); ${x}![0] = ${e('int')}; {for ${y} <- 4 downto 1 ${this.limit()} do bump ${x} ${e('int', { [y]: 'int' })}}; --- in ${x}![0] }`,
      // The loop's own result comes back into its body.
      () =>
        `{ ${z} = I_array (1, 7); ${x} = 0; ${y} = {for i <- 1 to 7 do ${z}[i] = ${y} + i; next ${x} = ${x} + ${e('int')} finally ${x}} in ${z}[3] }`,
    ];
  }

  bool(e) {
    return [
      () => `${e('int')} ${this.random.pick(['<', '<=', '==', '<>', '>', '>='])} ${e('int')}`,
      () => `${e('bool')} ${this.random.pick(['and', 'or'])} ${e('bool')}`,
      () => `not ${e('bool')}`,
      () => `nil? ${e('list')}`,
      () => `${this.random.pick(['Leaf?', 'Fork?'])} ${e('tree')}`,
      () => `${e('symbol')} == ${e('symbol')}`,
      ...['string', 'char'].map((kind) => () => `${e(kind)} ${this.random.pick(['<', '==', '>='])} ${e(kind)}`),
    ];
  }

  list(e, x, y) {
    return [
      () => `${e('int')} : ${e('list')}`,
      () => `take 5 (${e('list')} ++ ${e('list')})`,
      () => `map ${e('function')} ${e('list')}`,
      () =>
        `{: ${y} || ${x} <- ${e('list')} ${this.limit()}; ${y}, _ = ${e('pair', { [x]: 'int' })} when ${e('bool', { [y]: 'int' })}}`,
      () => `map char_to_int (string_to_list ${e('string')})`,
      () => `{: ${e('int', { [x]: 'int' })} || ${x} <- ${e('list')} when ${e('bool', { [x]: 'int' })}}`,
      () =>
        `{: ${x} + ${y} || ${x} <- 0 to mod ${e('int')} 3; ${y} <- ${x} to 3 by 2 unless ${e('bool', { [y]: 'int' })}}`,
      () => `{ ${x} = ${e('int')} : ${y}; ${y} = 1 + hd ${x} : ${x} in take 3 ${x} }`,
    ];
  }

  pair(e, x, y) {
    return [
      () => `${e('int')}, ${e('int')}`,
      () => `bounds ${e('array')}`,
      () => `{ _, ${x}, _ = bounds ${e('cube')} in ${x} }`,
      () => `if ${e('bool')} then ${e('int')}, 1 else 2, ${e('int')}`,
      () => `{ ${x}, ${y} = ${y} + 1, ${e('int')} in ${x}, ${y} }`,
    ];
  }

  array(e, x, y) {
    return [
      () => `{array (0, 3) of [${x}] = ${e('int', { [x]: 'int' })} || ${x} <- 0 to 3}`,
      () => `make_array (0, 3) ${e('function')}`,
      () => `{array (0, 3) of ${e('int')} 1 ${e('int')} (-2)}`,
      () => `map ${e('function')} ${e('array')}`,
      () => `snd {2_vectors (0, 3) of [${x}] = ${e('pair', { [x]: 'int' })} || ${x} <- 0 to 3}`,
      () =>
        `{array (0, 3) of [${x}] = ${e('int')} || ${x} <- 0 to 3 accumulate ${this.random.pick(['(+)', 'max'])} of [mod ${y} 4] = ${e('int', { [y]: 'int' })} || ${y} <- ${e('list')} ${this.limit()}}`,
      // Each element needs the one after it, so the loop has to unfold.
      () =>
        `{ ${y} = {array (0, 9) of [9] = ${e('int')} | [${x}] = ${e('function')} ${y}[${x} + 1] || ${x} <- 0 to 8} in ${y} }`,
    ];
  }

  function(e, x) {
    return [
      () => `{fun ${x} = ${e('int', { [x]: 'int' })}}`,
      () => `twice ${e('function')}`,
      () => `blend ${e('int')} ${e('int')}`,
      () => `(-) ${e('int')}`,
    ];
  }

  tree(e) {
    return [
      () => `insert ${e('int')} ${e('tree')}`,
      () => `foldr insert ${e('tree')} ${e('list')}`,
      () => `${e('record')}.kept`,
      () => `(insert 5 ${e('tree')}).Fork_3`,
    ];
  }

  string(e) {
    return [
      () => `shorten (conc ${e('string')} ${e('string')})`,
      () => `${this.random.pick(['to_uc', 'map to_lc'])} ${e('string')}`,
      () => `list_to_string (${e('char')} : ${e('char')} : Nil)`,
      () => `int_to_string ${e('int')}`,
      () => `${e('record')}.label`,
      () => `symbol_to_string ${e('symbol')}`,
    ];
  }

  char(e) {
    return [
      () => `nth 0 (conc ${e('string')} "é")`,
      () => `int_to_char (48 + mod ${e('int')} 70)`,
      () => `to_uc ${e('char')}`,
    ];
  }

  symbol(e) {
    return [() => `string_to_symbol ${e('string')}`];
  }

  record(e, x) {
    return [
      () =>
        `{record ${this.random.shuffle([`size = ${e('int')}`, `label = ${e('string')}`, `kept = ${e('tree')}`]).join('; ')}}`,
      () => `{ ${x} = {record size = length ${x}.label; label = ${e('string')}; kept = Leaf} in ${x} }`,
    ];
  }

  cube(e, x, y, z) {
    const bounds = '(0, 1), (1, 2), (-1, 0)';
    return [
      () =>
        `{3D_array ${bounds} of [${x}, ${y}, ${z}] = ${e('int', { [x]: 'int', [z]: 'int' })} + ${y} || ${x} <- 0 to 1; ${y} <- 1 to 2; ${z} <- -1 to 0}`,
      () => `map ${e('function')} ${e('cube')}`,
      () => `{ ${y} = ${e('cube')} in make_3D_array (bounds ${y}) {fun ${x} = ${y}[${x}] + 1} }`,
    ];
  }

  stack(e) {
    return [() => `push ${e('int')} ${e('stack')}`, () => `foldr push empty ${e('list')}`];
  }

  thunk(e) {
    return [() => `{# ${e('int')}}`];
  }
}

/** A program whose `main` takes one integer. With `slips`, one part in so many has a type that may not fit. */
export function randomProgram(seed: number, slips = 0) {
  const writer = new Writer(seed, slips);
  const parts = (['int', 'list', 'array', seed % 2 === 0 ? 'record' : 'cube'] as const).map((kind) =>
    writer.of(kind, [{ name: 'n', kind: 'int' }], 4),
  );
  return `${HELPERS}def main n =\n  ${parts.join(',\n  ')};\n`;
}
