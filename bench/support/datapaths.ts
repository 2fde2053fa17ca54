// Multipliers and adder trees in the usual architectures, as gates, for the benchmark and the tests.
import { type Aig, FALSE, type Literal, not, TRUE } from '../../src/logic/aig.js';

export const TREES = ['array', 'wallace', 'dadda', 'compressor'] as const;
export const FINAL_ADDERS = [
  'ripple',
  'lookahead',
  'kogge-stone',
  'sklansky',
  'brent-kung',
  'select',
  'conditional',
  'skip',
] as const;

export interface Architecture {
  readonly booth?: boolean;
  readonly tree: (typeof TREES)[number];
  readonly adder: (typeof FINAL_ADDERS)[number];
}

/** Bits, the least significant first. */
export type Bits = readonly Literal[];
/** For each weight, the bits that are to be added. */
type Columns = Literal[][];

const BLOCK = 4;

function majority(aig: Aig, a: Literal, b: Literal, c: Literal): Literal {
  return aig.or(aig.and(a, b), aig.and(aig.xor(a, b), c));
}

/** Radix-4 Booth rows of an unsigned product. A row's sign is its inverse plus a constant. */
function boothRows(aig: Aig, a: Bits, b: Bits, put: (weight: number, bit: Literal) => void, width: number): void {
  let constant = 0n;
  for (let row = 0; row <= b.length; row += 2) {
    const [low, middle, negative] = [row - 1, row, row + 1].map((i) => b[i] ?? FALSE);
    const once = aig.xor(low, middle);
    const twice = aig.and(not(once), aig.xor(middle, negative));
    for (let i = 0; i <= a.length; i++) {
      put(row + i, aig.xor(negative, aig.or(aig.and(once, a[i] ?? FALSE), aig.and(twice, a[i - 1] ?? FALSE))));
    }
    put(row, negative);
    put(row + a.length + 1, not(negative));
    constant -= 1n << BigInt(row + a.length + 1);
  }
  for (let i = 0; i < width; i++) if ((constant >> BigInt(i)) & 1n) put(i, TRUE);
}

/** One round of adders. A column that is no higher than `goal` is left alone. */
function compress(aig: Aig, columns: Columns, tree: Architecture['tree'], goal: number): Columns {
  const next: Columns = [...columns.map(() => []), []];
  let passed: Literal[] = [];
  for (const [weight, column] of columns.entries()) {
    const left = [...column];
    const arriving = passed;
    passed = [];
    while (tree === 'compressor' && left.length >= 4) {
      const [a, b, c, d] = left.splice(0, 4);
      const [parity, carryIn] = [aig.xor(aig.xor(a, b), aig.xor(c, d)), arriving.pop() ?? FALSE];
      passed.push(aig.mux(aig.xor(a, b), c, a));
      next[weight].push(aig.xor(parity, carryIn));
      next[weight + 1].push(aig.mux(parity, carryIn, d));
    }
    for (let adders = 0; left.length >= 2 && !(tree === 'array' && adders > 0); adders++) {
      const excess = left.length + next[weight].length - goal;
      if (excess <= 0) break;
      const [a, b, c = FALSE] = left.splice(0, tree === 'dadda' && excess === 1 ? 2 : 3);
      next[weight].push(aig.xor(aig.xor(a, b), c));
      next[weight + 1].push(majority(aig, a, b, c));
    }
    next[weight].push(...left, ...arriving);
  }
  return next.slice(0, -1);
}

/** The carry into each bit, from a prefix network over generate and propagate. */
function prefixCarries(aig: Aig, x: Bits, y: Bits, adder: Architecture['adder']): Literal[] {
  const generate = x.map((bit, i) => aig.and(bit, y[i]));
  const propagate = x.map((bit, i) => (adder === 'sklansky' ? aig.or(bit, y[i]) : aig.xor(bit, y[i])));
  const join = (high: number, low: number): void => {
    generate[high] = aig.or(generate[high], aig.and(propagate[high], generate[low]));
    propagate[high] = aig.and(propagate[high], propagate[low]);
  };
  let span = 1;
  for (; span < x.length; span *= 2) {
    for (let i = x.length - 1; i >= span; i--) {
      if (adder === 'kogge-stone') join(i, i - span);
      else if (adder === 'sklansky' && i & span) join(i, i - (i % span) - 1);
      else if (adder === 'brent-kung' && (i + 1) % (2 * span) === 0) join(i, i - span);
    }
  }
  for (; adder === 'brent-kung' && span >= 1; span /= 2) {
    for (let i = 3 * span - 1; i < x.length; i += 2 * span) join(i, i - span);
  }
  return [FALSE, ...generate];
}

/** The sum bits, and then the carry out. */
function add(aig: Aig, x: Bits, y: Bits, carryIn: Literal, adder: Architecture['adder']): Literal[] {
  const halves = x.map((bit, i) => aig.xor(bit, y[i]));
  const sums = (carries: Bits): Literal[] => carries.map((carry, i) => aig.xor(halves[i] ?? FALSE, carry));
  if (adder === 'kogge-stone' || adder === 'sklansky' || adder === 'brent-kung') {
    return sums(prefixCarries(aig, x, y, adder));
  }
  if ((adder === 'select' && x.length > BLOCK) || (adder === 'conditional' && x.length > 1)) {
    const split = adder === 'select' ? x.length - BLOCK : x.length >> 1;
    const low = add(aig, x.slice(0, split), y.slice(0, split), carryIn, adder);
    const [without, withCarry] = [FALSE, TRUE].map((c) => add(aig, x.slice(split), y.slice(split), c, adder));
    return [...low.slice(0, split), ...without.map((bit, i) => aig.mux(low[split], withCarry[i], bit))];
  }
  const carries = [carryIn];
  for (let i = 0; i < x.length; i++) {
    const start = i - (i % BLOCK);
    const through = (from: number, carry: Literal): Literal => aig.andAll([carry, ...halves.slice(from, i + 1)]);
    const skipped = through(start, carries[start]);
    const rippled = majority(aig, x[i], y[i], carries[i]);
    const generated = x.slice(start, i + 1).map((bit, k) => through(start + k + 1, aig.and(bit, y[start + k])));
    if (adder === 'lookahead') carries.push(aig.orAll([...generated, skipped]));
    else carries.push(adder === 'skip' && i % BLOCK === BLOCK - 1 ? aig.or(rippled, skipped) : rippled);
  }
  return sums(carries);
}

/** The low `width` bits of a sum of terms, each of which is one unsigned word or the product of two. */
export function sumOfProducts(aig: Aig, terms: readonly Bits[][], width: number, design: Architecture): Literal[] {
  let columns: Columns = Array.from({ length: width }, () => []);
  const put = (weight: number, bit: Literal): void => {
    if (bit !== FALSE) columns[weight]?.push(bit);
  };
  for (const [a, b = [TRUE]] of terms) {
    if (design.booth && b.length > 1) boothRows(aig, a, b, put, width);
    else for (const [j, y] of b.entries()) for (const [i, x] of a.entries()) put(i + j, aig.and(x, y));
  }
  const height = (): number => Math.max(...columns.map(({ length }) => length));
  while (height() > 2) {
    let goal = 2;
    while (design.tree === 'dadda' && Math.floor(1.5 * goal) < height()) goal = Math.floor(1.5 * goal);
    columns = compress(aig, columns, design.tree, goal);
  }
  const [x, y] = [0, 1].map((row) => columns.map((column) => column[row] ?? FALSE));
  return add(aig, x, y, FALSE, design.adder).slice(0, width);
}
