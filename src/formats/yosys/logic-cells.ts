import { and, type Bit, FLOATING, mux, not, ONE, or, xor, ZERO } from '../rtl/bits.js';
import {
  add,
  allOf,
  anyOf,
  choose,
  equal,
  filled,
  multiply,
  negatedIf,
  resized,
  shift,
  type Word,
  wordOf,
} from '../rtl/words.js';
import { ARITHMETIC, COMPARISONS, costOf, power, REDUCTIONS, SHIFTS, UNARY } from '../verilog/operators.js';
import { type Cell, wordOfDigits } from './cell.js';
import { comparison } from './comparisons.js';

const MAX_CELL_GATES = 16_000_000;

const pairs = (text: string): ReadonlyMap<string, string> =>
  new Map(text.split(/,\s*/).map((pair) => [`$${pair.split(' ')[0]}`, pair.split(' ')[1]]));

/** The cells that are Verilog's operators. */
const UNARY_CELLS = pairs('not ~, neg -, pos +, buf +');
const REDUCING_CELLS = pairs('reduce_and &, reduce_or |, reduce_bool |, reduce_xor ^, reduce_xnor ~^, logic_not !');
const BINARY_CELLS = pairs(`and &, or |, xor ^, xnor ~^, add +, sub -, mul *, div /, mod %, shl <<, shr >>, sshl <<<,
  sshr >>>, lt <, le <=, gt >, ge >=, eq ==, ne !=, eqx ===, nex !==`);

/** Multiplexes among pins A, B, … by the selects S, T, …. */
function wideMux(pin: (name: string) => Bit, levels: number, first: number = 0): Bit {
  if (levels === 0) return pin('ABCDEFGHIJKLMNOP'[first]);
  return mux(
    pin('STUV'[levels - 1]),
    wideMux(pin, levels - 1, first + 2 ** (levels - 1)),
    wideMux(pin, levels - 1, first),
  );
}

const GATES: Readonly<Record<string, (pin: (name: string) => Bit) => Bit>> = {
  $_BUF_: (pin) => pin('A'),
  $_NOT_: (pin) => not(pin('A')),
  $_AND_: (pin) => and(pin('A'), pin('B')),
  $_NAND_: (pin) => not(and(pin('A'), pin('B'))),
  $_OR_: (pin) => or(pin('A'), pin('B')),
  $_NOR_: (pin) => not(or(pin('A'), pin('B'))),
  $_XOR_: (pin) => xor(pin('A'), pin('B')),
  $_XNOR_: (pin) => not(xor(pin('A'), pin('B'))),
  $_ANDNOT_: (pin) => and(pin('A'), not(pin('B'))),
  $_ORNOT_: (pin) => or(pin('A'), not(pin('B'))),
  $_MUX_: (pin) => wideMux(pin, 1),
  $_NMUX_: (pin) => not(wideMux(pin, 1)),
  $_MUX4_: (pin) => wideMux(pin, 2),
  $_MUX8_: (pin) => wideMux(pin, 3),
  $_MUX16_: (pin) => wideMux(pin, 4),
  $_AOI3_: (pin) => not(or(and(pin('A'), pin('B')), pin('C'))),
  $_OAI3_: (pin) => not(and(or(pin('A'), pin('B')), pin('C'))),
  $_AOI4_: (pin) => not(or(and(pin('A'), pin('B')), and(pin('C'), pin('D')))),
  $_OAI4_: (pin) => not(and(or(pin('A'), pin('B')), or(pin('C'), pin('D')))),
  $_TBUF_: (pin) => mux(pin('E'), pin('A'), FLOATING),
};

/** The input pins of a one-bit gate; undefined for any other cell. */
export function gateInputs(type: string): string[] | undefined {
  if (!Object.hasOwn(GATES, type)) return undefined;
  const pins = new Set<string>();
  GATES[type]((pin) => {
    pins.add(pin);
    return ZERO;
  });
  return [...pins].sort();
}

function bothSigned({ parameters }: Cell): boolean {
  return parameters.flag('A_SIGNED') && parameters.flag('B_SIGNED');
}

function checkCost(cell: Cell, cost: number): void {
  if (cost > MAX_CELL_GATES) throw cell.json.error('would take more than the limit of 16 million gates', 'narrow it');
}

function binary(cell: Cell, operator: string, outputWidth: number): Word | undefined {
  const shifter = SHIFTS[operator];
  const signed = shifter ? cell.parameters.flag('A_SIGNED') : bothSigned(cell);
  const compare = COMPARISONS[operator];
  const width = Math.max(1, cell.word('A').length, shifter ? 0 : cell.word('B').length, compare ? 0 : outputWidth);
  const a = cell.operand('A', width, signed);
  const b = shifter ? cell.word('B') : cell.operand('B', width, signed);
  checkCost(cell, costOf(operator, a, b));
  const verdict = comparison(cell, a, b);
  if (verdict !== undefined) return [verdict];
  return compare ? [compare(a, b, signed)] : (shifter ?? ARITHMETIC[operator])?.(a, b, signed);
}

/** A shift to the right, which a negative amount turns to the left. */
function signedShift(cell: Cell, outputWidth: number): Word {
  const extendsSign = cell.type === '$shift' && cell.parameters.flag('A_SIGNED');
  const a = cell.operand('A', Math.max(1, cell.word('A').length, outputWidth), extendsSign);
  const amount = cell.word('B');
  const negative = cell.parameters.flag('B_SIGNED') ? (amount.at(-1) ?? ZERO) : ZERO;
  return choose(negative, shift(a, negatedIf(ONE, amount), 1, ZERO), shift(a, amount, -1, ZERO));
}

function raised(cell: Cell, outputWidth: number): Word {
  const signed = cell.parameters.flag('A_SIGNED');
  const base = cell.operand('A', Math.max(1, cell.word('A').length, outputWidth), signed);
  const exponent = cell.word('B');
  checkCost(cell, exponent.length * costOf('/', base, exponent));
  const one = wordOf(1n, base.length);
  const positive = exponent.reduceRight(
    (high: Word, bit) => multiply(multiply(high, high), choose(bit, base, one)),
    one,
  );
  if (!cell.parameters.flag('B_SIGNED')) return positive;
  const negative = choose(exponent[0] ?? ZERO, power(base, -1n, signed), power(base, -2n, signed));
  return choose(exponent.at(-1) ?? ZERO, negative, positive);
}

/** Word number `select` of the words that lie end to end in `table`. */
function lookUp(table: Word, select: Word): Word {
  return select.reduceRight(
    (rest: Word, bit) => choose(bit, rest.slice(rest.length / 2), rest.slice(0, rest.length / 2)),
    table,
  );
}

/** Where several cases are selected, which a `parallel_case` allows, the result is their OR. */
function parallelMux(cell: Cell, width: number): Word {
  const selects = cell.word('S');
  const cases = cell.sized('B', width * selects.length);
  const none = not(anyOf(selects));
  return cell.sized('A', width).map((otherwise, bit) => {
    const arms = selects.map((_, i) => cases[i * width + bit]);
    if (otherwise === FLOATING || arms.includes(FLOATING)) {
      return arms.reduce((rest, arm, i) => mux(selects[i], arm, rest), otherwise);
    }
    return anyOf([and(none, otherwise), ...arms.map((arm, i) => and(selects[i], arm))]);
  });
}

function lut(cell: Cell): Word {
  const inputs = cell.word('A');
  checkCost(cell, 2 ** inputs.length);
  return lookUp(resized(wordOfDigits(cell.parameters.digits('LUT')), 2 ** inputs.length, ZERO), inputs);
}

/** Each product has two bits for each input: one that asks for 0, and one that asks for 1. */
function sumOfProducts(cell: Cell): Word {
  const inputs = cell.word('A');
  const table = wordOfDigits(cell.parameters.digits('TABLE'));
  const depth = Math.max(0, cell.parameters.integer('DEPTH'));
  checkCost(cell, depth * (inputs.length + 1));
  const literal = (bit: Bit, at: number): Bit =>
    and(table[at] === ONE ? not(bit) : ONE, table[at + 1] === ONE ? bit : ONE);
  return [
    anyOf(
      filled(depth, ZERO).map((_, row) => allOf(inputs.map((bit, i) => literal(bit, 2 * (row * inputs.length + i))))),
    ),
  ];
}

function demultiplexer(cell: Cell, width: number): Word {
  const data = cell.word('A');
  const select = cell.word('S');
  return filled(width, ZERO).map((_, i) =>
    and(
      data[i % data.length] ?? ZERO,
      equal(select, wordOf(BigInt(Math.floor(i / Math.max(1, data.length))), select.length)),
    ),
  );
}

/** An adder that also shows its carries. */
function alu(cell: Cell, width: number): Word {
  const a = cell.operand('A', width, bothSigned(cell));
  const b = cell.operand('B', width, bothSigned(cell)).map((bit) => xor(bit, cell.bit('BI')));
  const sum = add(a, b, cell.bit('CI'));
  const differ = a.map((bit, i) => xor(bit, b[i]));
  if (cell.has('X')) cell.drive('X', differ);
  if (cell.has('CO'))
    cell.drive(
      'CO',
      a.map((bit, i) => mux(differ[i], not(sum[i]), bit)),
    );
  return sum;
}

const WORD_CELLS: Readonly<Record<string, (cell: Cell, width: number) => Word>> = {
  $logic_and: (cell) => [and(anyOf(cell.word('A')), anyOf(cell.word('B')))],
  $logic_or: (cell) => [or(anyOf(cell.word('A')), anyOf(cell.word('B')))],
  $mux: (cell, width) => choose(cell.bit('S'), cell.sized('B', width), cell.sized('A', width)),
  $bmux: (cell, width) => lookUp(cell.sized('A', width * 2 ** cell.word('S').length), cell.word('S')),
  $tribuf: (cell, width) => choose(cell.bit('EN'), cell.sized('A', width), filled(width, FLOATING)),
  $slice: (cell) => cell.word('A').slice(cell.parameters.integer('OFFSET')),
  $concat: (cell) => cell.word('A').concat(cell.word('B')),
  $pmux: parallelMux,
  $demux: demultiplexer,
  $shift: signedShift,
  $shiftx: signedShift,
  $pow: raised,
  $lut: lut,
  $sop: sumOfProducts,
  $alu: alu,
};

/** The value of a combinational cell's pin Y; undefined for any other cell. */
export function logicValue(cell: Cell): Word | undefined {
  const { type } = cell;
  if (!type.startsWith('$') || !cell.has('Y')) return undefined;
  if (type in GATES) return [GATES[type]((pin) => cell.bit(pin))];
  const width = cell.word('Y').length;
  if (type in WORD_CELLS) return WORD_CELLS[type](cell, width);
  const unary = UNARY[UNARY_CELLS.get(type) ?? ''];
  if (unary) return unary(cell.operand('A', width, cell.parameters.flag('A_SIGNED')));
  const reduce = REDUCTIONS[REDUCING_CELLS.get(type) ?? ''];
  if (reduce) return [reduce(cell.word('A'))];
  const operator = BINARY_CELLS.get(type);
  return operator === undefined ? undefined : binary(cell, operator, width);
}
