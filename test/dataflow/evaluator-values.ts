// The values and primitives of the sequential evaluator. Integers are BigInts, and floats are numbers.
import { Cell, known } from './evaluator-cells.js';

export const NIL = { name: 'Nil', fields: [] };
export const cons = (head, tail) => ({ name: 'Cons', fields: [head, tail] });
export const tuple = (...fields) => ({ name: 'tuple', fields });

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

const numeric = (compute) =>
  primitive(2, (a, b) =>
    exact(typeof a === 'bigint' && typeof b === 'bigint' ? compute(a, b) : compute(float(a), float(b))),
  );
export const equal = (a, b) => (a?.name ? a.name === b.name : Number(a) === Number(b));
const modulo = (a, b) => ((a % b) + b) % b;

export function* makeArray(rank, boundsCell) {
  const pairs = rank === 1 ? [boundsCell] : (yield boundsCell).fields;
  const ranges = [];
  for (const pair of pairs) ranges.push([yield (yield pair).fields[0], yield (yield pair).fields[1]]);
  const build = ([range, ...rest]) =>
    range ? Array.from({ length: Math.max(0, Number(range[1] - range[0]) + 1) }, () => build(rest)) : new Cell();
  const cells = build(ranges);
  const at = (indices) =>
    indices.reduce((part, index, i) => {
      if (index < ranges[i][0] || index > ranges[i][1]) throw new Error('out of bounds');
      return part[Number(index - ranges[i][0])];
    }, cells);
  return { cells, at, bounds: boundsCell };
}

const allocator = (rank) => ({ arity: 1, given: [], call: ([bounds]) => makeArray(rank, bounds) });
const floatFunctions = ['sqrt', 'exp', 'log', 'sin', 'cos', 'tan', 'atan'];

export const PRIMITIVES = {
  '+': numeric((a, b) => a + b),
  '-': numeric((a, b) => a - b),
  '*': numeric((a, b) => a * b),
  '^': numeric((a, b) => a ** b),
  '/': primitive(2, (a, b) => float(a) / float(b)),
  '<': numeric((a, b) => a < b),
  '<=': numeric((a, b) => a <= b),
  '>': numeric((a, b) => a > b),
  '>=': numeric((a, b) => a >= b),
  '==': primitive(2, equal),
  '<>': primitive(2, (a, b) => !equal(a, b)),
  min: numeric((a, b) => (a - b < 0 ? a : b)),
  max: numeric((a, b) => (a - b > 0 ? a : b)),
  mod: primitive(2, modulo),
  div: primitive(2, (a, b) => a / b),
  not: primitive(1, (a) => !a),
  negate: primitive(1, (a) => -a),
  abs: primitive(1, (a) => (a < 0 ? -a : a)),
  float: primitive(1, float),
  floor: primitive(1, (a) => exact(BigInt(Math.floor(float(a))))),
  ...Object.fromEntries(floatFunctions.map((name) => [name, primitive(1, (a) => Math[name](float(a)))])),
  hd: primitive(1, (list) => list.fields[0]),
  tl: primitive(1, (list) => list.fields[1]),
  'nil?': primitive(1, (list) => list.name === 'Nil'),
  bounds: primitive(1, (array) => array.bounds),
  i_array: allocator(1),
  i_matrix: allocator(2),
  mk_m_array: allocator(1),
  mk_m_matrix: allocator(2),
};

export function fromJson(json) {
  if (Array.isArray(json)) return json.reduceRight((tail, head) => known(cons(fromJson(head), tail)), known(NIL));
  return known(Number.isInteger(json) ? BigInt(json) : json);
}

export function toJson(cell) {
  if (Array.isArray(cell)) return cell.map(toJson);
  const value = cell.full ? cell.value : null;
  if (typeof value === 'bigint' || typeof value === 'number') return Number(value) + 0;
  if (value === null || typeof value === 'boolean') return value;
  if (value.cells) return toJson(value.cells);
  if (value.name === 'tuple') return toJson(value.fields);
  if (value.name !== 'Nil' && value.name !== 'Cons') {
    return value.fields.length === 0 ? value.name : { [value.name]: toJson(value.fields) };
  }
  const items = [];
  for (let list = value; list.name === 'Cons'; list = list.fields[1].value) items.push(toJson(list.fields[0]));
  return items;
}
