import { didYouMean } from '../../../base/suggest.js';
import { withCommas } from '../../../base/text.js';
import { and, type Bit, not, ONE, or, xor, ZERO } from '../../rtl/bits.js';
import { add, anyOf, divide, equal, filled, less, multiply, resized, type Word } from '../../rtl/words.js';
import { pick, selectAt } from './selection.js';
import { type GateType, ownWidth, type Site } from './site.js';

/** A multiplier's or divider's gates grow with the square of this. */
const MAX_PRODUCT_WIDTH = 512;

interface Result {
  readonly value: Word;
  readonly carry?: Bit;
  readonly overflow?: Bit;
}

function top(word: Word): Bit {
  return word[word.length - 1];
}

function sum(a: Word, b: Word, carryIn: Bit): Required<Result> {
  const wide = add([...a, ZERO], [...b, ZERO], carryIn);
  const value = wide.slice(0, -1);
  return { value, carry: top(wide), overflow: and(xor(top(value), top(a)), xor(top(value), top(b))) };
}

/** The carry is a borrow. */
function difference(a: Word, b: Word, borrow: Bit): Result {
  const result = sum(a, b.map(not), not(borrow));
  return { ...result, carry: not(result.carry) };
}

function bitwise(operation: (a: Bit, b: Bit) => Bit): (a: Word, b: Word) => Result {
  return (a, b) => ({ value: a.map((bit, i) => operation(bit, b[i])) });
}

/** The first eight are those of an `alu` that lists none. */
const OPERATIONS: ReadonlyMap<string, (a: Word, b: Word, carry: Bit) => Result> = new Map([
  ['add', sum],
  ['sub', difference],
  ['and', bitwise(and)],
  ['or', bitwise(or)],
  ['xor', bitwise(xor)],
  ['not', bitwise(not)],
  ['shl', (a, _, carry) => ({ value: [carry, ...a.slice(0, -1)], carry: top(a) })],
  ['shr', (a, _, carry) => ({ value: [...a.slice(1), carry], carry: a[0] })],
  ['sar', (a) => ({ value: [...a.slice(1), top(a)], carry: a[0] })],
  ['inc', (a) => sum(a, filled(a.length, ZERO), ONE)],
  ['dec', (a) => difference(a, filled(a.length, ZERO), ONE)],
  ['nand', bitwise((a, b) => not(and(a, b)))],
  ['nor', bitwise((a, b) => not(or(a, b)))],
  ['xnor', bitwise((a, b) => not(xor(a, b)))],
  ['a', bitwise((a) => a)],
  ['b', bitwise((_, b) => b)],
]);

/** The first two inputs, which are of one width. */
function operands(site: Site, resultIsAsWide: boolean): { a: Word; b: Word } {
  const { inputs, outputs } = site.gate;
  const width = site.widthOf(inputs[0], inputs[1], resultIsAsWide ? outputs[0] : undefined);
  return { a: site.input(0, width), b: site.input(1, width) };
}

function adder(site: Site): void {
  const { a, b } = operands(site, true);
  const { value, carry, overflow } = sum(a, b, site.control(2));
  for (const [position, word] of [value, [carry], [overflow]].entries()) site.drive(position, word);
}

function alu(site: Site): void {
  const { a, b } = operands(site, true);
  const carryIn = site.control(3);
  const names = site.settings.values('ops') ?? [...OPERATIONS.keys()].slice(0, 8);
  if (names.length === 0) throw site.error('ops= lists no operation');
  const results = names.map((name) => {
    const operation = OPERATIONS.get(name.toLowerCase());
    if (!operation) {
      const hint = didYouMean(name, OPERATIONS.keys()) ?? `it has ${[...OPERATIONS.keys()].join(', ')}`;
      throw site.error(`an ALU has no operation '${name}'`, hint);
    }
    const { value, carry = ZERO, overflow = ZERO } = operation(a, b, carryIn);
    return [carry, overflow, ...value];
  });
  const [carry, overflow, ...value] = pick(selectAt(site, 2, results.length), results);
  const outputs = [value, [carry], [not(anyOf(value))], [top(value)], [overflow]];
  for (const [position, word] of outputs.entries()) site.drive(position, word);
}

function comparator(site: Site): void {
  const { a, b } = operands(site, false);
  const signed = site.settings.flag('signed');
  for (const [position, bit] of [less(a, b, signed), equal(a, b), less(b, a, signed)].entries())
    site.drive(position, [bit]);
}

function checkProductWidth(site: Site, width: number): void {
  if (width <= MAX_PRODUCT_WIDTH) return;
  throw site.error(`this ${site.gate.type} is wider than the limit of ${withCommas(MAX_PRODUCT_WIDTH)} bits`);
}

function multiplier(site: Site): void {
  const { inputs, outputs } = site.gate;
  const signed = site.settings.flag('signed');
  const width = site.widthOf(outputs[0]);
  checkProductWidth(site, width);
  const [a, b] = inputs.map((pin, position) => {
    const word = site.input(position, ownWidth(pin) ?? width);
    // A product may be cut short, but one narrower than a factor is more likely a bus that was never declared.
    if (word.length > width) site.output(0, word.length);
    return resized(word, width, signed ? top(word) : ZERO);
  });
  site.drive(0, multiply(a, b));
}

function divider(site: Site): void {
  const { a, b } = operands(site, true);
  checkProductWidth(site, a.length);
  const { quotient, remainder } = divide(a, b, site.settings.flag('signed'));
  const byZero = not(anyOf(b));
  site.drive(
    0,
    quotient.map((bit) => or(bit, byZero)),
  );
  site.drive(1, remainder);
}

export const ARITHMETIC_TYPES: Readonly<Record<string, GateType>> = {
  adder: { inputs: ['a', 'b', 'carry?'], outputs: ['sum', 'carry?', 'overflow?'], build: adder },
  alu: {
    inputs: ['a', 'b', 'op', 'carry?'],
    outputs: ['y', 'carry?', 'zero?', 'negative?', 'overflow?'],
    attributes: ['ops'],
    build: alu,
  },
  comparator: {
    inputs: ['a', 'b'],
    outputs: ['less', 'equal?', 'greater?'],
    attributes: ['signed'],
    build: comparator,
  },
  multiplier: { inputs: ['a', 'b'], outputs: ['product'], attributes: ['signed'], build: multiplier },
  divider: { inputs: ['a', 'b'], outputs: ['quotient', 'remainder?'], attributes: ['signed'], build: divider },
};
