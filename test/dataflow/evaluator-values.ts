// The values and primitives of the sequential evaluator. Integers are BigInts, and floats are numbers.
import { Cell, known } from './evaluator-cells.js';

export const NIL = { name: 'Nil', fields: [] };
export const cons = (head, tail) => ({ name: 'Cons', fields: [head, tail] });
export const tuple = (...fields) => ({ name: 'tuple', fields });
/** `sort` is `string`, `char` or `symbol`. */
export const textual = (sort, text) => ({ sort, text });

/** A strict primitive gets values, and any other gets cells. A cell that it returns is read. */
export const primitive = (arity, compute, strict = true) => ({
  arity,
  given: [],
  *call(cells) {
    const args = [];
    for (const cell of cells) args.push(strict ? yield cell : cell);
    const result = compute(...args);
    return result instanceof Cell ? yield result : result;
  },
});

function exact(value) {
  if (typeof value === 'bigint' && (value >= 2n ** 53n || value <= -(2n ** 53n))) throw new Error('integer overflow');
  return value;
}

function float(value) {
  if (typeof value !== 'bigint' && typeof value !== 'number') throw new Error('type error');
  return Number(value);
}

const arithmetic = (compute) => (a, b) =>
  exact(typeof a === 'bigint' && typeof b === 'bigint' ? compute(a, b) : compute(float(a), float(b)));
const numeric = (compute) => primitive(2, arithmetic(compute));
// UTF-8 keeps the order of code points.
const ordering = (compare) =>
  primitive(2, (a, b) =>
    a.sort ? compare(Buffer.compare(Buffer.from(a.text), Buffer.from(b.text)), 0) : arithmetic(compare)(a, b),
  );
export const equal = (a, b) => (a?.sort ? a.text === b.text : a?.name ? a.name === b.name : Number(a) === Number(b));
const modulo = (a, b) => ((a % b) + b) % b;
const rounding = (round) => primitive(1, (a) => exact(BigInt(round(float(a)))));

/** The cells of a tuple's parts, where a tuple of one is the value itself. */
export function* partsOf(cell, count) {
  return count === 1 ? [cell] : (yield cell).fields;
}

export function* makeArray(rank, boundsCell) {
  const ranges = [];
  for (const pair of yield* partsOf(boundsCell, rank)) {
    ranges.push([yield (yield pair).fields[0], yield (yield pair).fields[1]]);
  }
  const build = ([range, ...rest]) =>
    range ? Array.from({ length: Math.max(0, Number(range[1] - range[0]) + 1) }, () => build(rest)) : new Cell();
  const cells = build(ranges);
  function* at(indexCell) {
    let part = cells;
    for (const [i, cell] of (yield* partsOf(indexCell, rank)).entries()) {
      const index = yield cell;
      if (index < ranges[i][0] || index > ranges[i][1]) throw new Error('out of bounds');
      part = part[Number(index - ranges[i][0])];
    }
    return part;
  }
  return { cells, at, rank, bounds: boundsCell };
}

export const allocator = (rank) => ({ arity: 1, given: [], call: ([bounds]) => makeArray(rank, bounds) });
const floatFunctions = 'sqrt exp log log10 sin cos tan asin acos sinh cosh tanh asinh acosh atanh'.split(' ');

export const PRIMITIVES = {
  plus: numeric((a, b) => a + b),
  minus: numeric((a, b) => a - b),
  times: numeric((a, b) => a * b),
  '~power': numeric((a, b) => a ** b),
  '~quotient': primitive(2, (a, b) => float(a) / float(b)),
  lt: ordering((a, b) => a < b),
  le: ordering((a, b) => a <= b),
  gt: ordering((a, b) => a > b),
  ge: ordering((a, b) => a >= b),
  '~eq': primitive(2, equal),
  ne: primitive(2, (a, b) => !equal(a, b)),
  '~and': primitive(2, (a, b) => a && b),
  '~or': primitive(2, (a, b) => a || b),
  'same?': primitive(2, (a, b) => a === b),
  min: numeric((a, b) => (a - b < 0 ? a : b)),
  max: numeric((a, b) => (a - b > 0 ? a : b)),
  mod: primitive(2, modulo),
  quo: primitive(2, (a, b) => (a - modulo(a, b)) / b),
  div: primitive(2, (a, b) => a / b),
  not: primitive(1, (a) => !a),
  negate: primitive(1, (a) => -a),
  abs: primitive(1, (a) => (a < 0 ? -a : a)),
  float: primitive(1, float),
  floor: rounding(Math.floor),
  ceiling: rounding(Math.ceil),
  truncate: rounding(Math.trunc),
  // Adding 1.5 * 2^52 leaves no bits for a fraction, and floats round a half to even.
  round: rounding((a) => a + 1.5 * 2 ** 52 - 1.5 * 2 ** 52),
  ...Object.fromEntries(floatFunctions.map((name) => [name, primitive(1, (a) => Math[name](float(a)))])),
  atan: primitive(2, (y, x) => Math.atan2(float(y), float(x))),
  hd: primitive(1, (list) => list.fields[0]),
  tl: primitive(1, (list) => list.fields[1]),
  bounds: primitive(1, (array) => array.bounds),
  error: primitive(1, ({ text }) => {
    throw new Error(text);
  }),
  char_to_int: primitive(1, ({ text }) => BigInt(text.codePointAt(0))),
  int_to_char: primitive(1, (code) => textual('char', String.fromCodePoint(Number(code)))),
  'length~string': primitive(1, ({ text }) => BigInt([...text].length)),
  'nth~string': primitive(2, (i, { text }) => textual('char', [...text][Number(i)])),
  symbol_to_string: primitive(1, ({ text }) => textual('string', text)),
  '~symbol': primitive(1, ({ text }) => textual('symbol', text)),
  '~string': primitive(1, ({ cells }) => textual('string', cells.map(({ value }) => value.text).join(''))),
  '~after': primitive(2, (value) => value),
  '~functional': primitive(1, (value) => value),
  force: primitive(1, (thunk) => thunk.force()),
};

export function fromJson(json) {
  if (Array.isArray(json)) return json.reduceRight((tail, head) => known(cons(fromJson(head), tail)), known(NIL));
  return known(Number.isInteger(json) ? BigInt(json) : typeof json === 'string' ? textual('string', json) : json);
}

export function toJson(cell) {
  if (Array.isArray(cell)) return cell.map(toJson);
  const value = cell.full ? cell.value : null;
  if (typeof value === 'bigint' || typeof value === 'number') return Number(value) + 0;
  if (value === null || typeof value === 'boolean') return value;
  if (value.sort) return value.sort === 'symbol' ? `\\${value.text}` : value.text;
  if (value.cells) return toJson(value.cells);
  if (value.labels) return Object.fromEntries(value.labels.map((label, i) => [label, toJson(value.fields[i])]));
  if (value.name === 'tuple') return toJson(value.fields);
  if (value.name !== 'Nil' && value.name !== 'Cons') {
    return value.fields.length === 0 ? value.name : { [value.name]: toJson(value.fields) };
  }
  const items = [];
  for (let list = value; list.name === 'Cons'; list = list.fields[1].value) items.push(toJson(list.fields[0]));
  return items;
}
