// Seeded Id programs that are well typed, end, and have one result whatever the order of their tokens.
import { Random } from '../../src/base/random.js';

type Kind = 'int' | 'bool' | 'list' | 'pair' | 'array' | 'function' | 'tree';
const KINDS: Kind[] = ['int', 'int', 'int', 'bool', 'list', 'pair', 'array', 'function', 'tree'];

const HELPERS = `
type tree = Leaf | Fork tree N tree;
def weigh Leaf = 0 | weigh (Fork l x r) = mod (weigh l + x + 2 * weigh r) 1000;
def insert x Leaf = Fork Leaf x Leaf
  | insert x (Fork l y r) = if x < y then Fork (insert x l) y r else Fork l y (insert x r);
def twice f x = f (f x);
def blend a b c = mod (a + 2 * b + 3 * c) 1000;
def bump m v = { m![0] = m![0] + v };
`;

class Writer {
  private names = 0;
  private readonly random: Random;

  constructor(seed: number) {
    this.random = new Random(seed);
  }

  fresh = () => `v${this.names++}`;
  limit = () => this.random.pick(['', '', '', 'sequential', 'unbounded', `bound ${1 + this.random.below(4)}`]);

  of(kind: Kind, scope, depth: number): string {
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
    return { ...leaves, array: `{array (0, 3) of [i] = i + ${n} || i <- 0 to 3}`, function: `(blend ${n} 1)` }[kind];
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
    ];
  }

  int(e, x, y, z) {
    return [
      () => `mod (${e('int')} ${this.random.pick(['+', '-', '*'])} ${e('int')}) 997`,
      () => `${this.random.pick(['min', 'max'])} ${e('int')} ${e('int')}`,
      () => `div (-${e('int')}) (1 + abs ${e('int')})`,
      () => `floor (${e('int')} / 4 + 0.5)`,
      () => `${e('function')} ${e('int')}`,
      () => `${e('array')}[mod ${e('int')} 4]`,
      () => `${this.random.pick(['sum', 'length', 'foldl (blend 1) 0', 'foldr max 0'])} ${e('list')}`,
      () => `weigh ${e('tree')}`,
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
    ];
  }

  list(e, x, y) {
    return [
      () => `${e('int')} : ${e('list')}`,
      () => `take 5 (${e('list')} ++ ${e('list')})`,
      () => `map ${e('function')} ${e('list')}`,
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
      () => `{ ${x}, ${y} = ${y} + 1, ${e('int')} in ${x}, ${y} }`,
    ];
  }

  array(e, x, y) {
    return [
      () => `{array (0, 3) of [${x}] = ${e('int', { [x]: 'int' })} || ${x} <- 0 to 3}`,
      () => `make_array (0, 3) ${e('function')}`,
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
    return [() => `insert ${e('int')} ${e('tree')}`, () => `foldr insert ${e('tree')} ${e('list')}`];
  }
}

/** A program whose `main` takes one integer. */
export function randomProgram(seed: number) {
  const writer = new Writer(seed);
  const parts = (['int', 'list', 'array', 'tree'] as const).map((kind) =>
    writer.of(kind, [{ name: 'n', kind: 'int' }], 4),
  );
  return `${HELPERS}def main n =\n  ${parts.join(',\n  ')};\n`;
}
