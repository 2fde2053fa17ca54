// Random Verilog expressions that never give x: every index is in range, and no divisor is 0.
import type { Random } from '../../../src/base/random.js';

/** Something that an expression may read. */
export interface Value {
  readonly name: string;
  readonly width: number;
  /** The indices of its most and least significant bits; absent if it takes no selects. */
  readonly range?: readonly [number, number];
}

export interface Scope {
  readonly values: Value[];
  /** Functions and memories, each as the way to write a use of it. */
  readonly calls: ((argument: () => string) => string)[];
}

const UNARY = ['~', '-', '!', '&', '|', '^', '~&', '~|', '~^', '+'];
const BINARY = ['+', '-', '+', '-', '&', '|', '^', '~^', '==', '!=', '===', '<', '<=', '>', '>=', '&&', '||'];
const SHIFTS = ['<<', '>>', '<<<', '>>>', '>>>'];

export class Expressions {
  constructor(private readonly random: Random) {}

  chance(odds: number) {
    return this.random.below(odds) === 0;
  }

  digits(width: number, alphabet = '01') {
    return Array.from({ length: width }, () => this.random.pick(alphabet)).join('');
  }

  number(width = 1 + this.random.below(7)) {
    const bits = this.digits(width);
    const [letter, radix] = this.random.pick([
      ['b', 2],
      ['o', 8],
      ['d', 10],
      ['h', 16],
    ] as const);
    return `${width}'${this.chance(3) ? 's' : ''}${letter}${BigInt(`0b${bits}`).toString(radix)}`;
  }

  /** An unsigned value of exactly this many bits, made of the inputs and the state. */
  bits(scope: Scope, width: number) {
    const { name, range } = this.random.pick(scope.values.filter((value) => value.range && value.width >= width));
    const first = Math.min(...range) + this.random.below(Math.abs(range[0] - range[1]) + 2 - width);
    const last = first + width - 1;
    return range[0] >= range[1] ? `${name}[${last}:${first}]` : `${name}[${first}:${last}]`;
  }

  /** A select of `value` that may also be assigned to; at a variable place if `scope` is given. */
  select({ name, width, range }: Value, scope?: Scope) {
    const length = 1 + this.random.below(Math.min(width, 4));
    const low = Math.min(...range);
    const places = Math.min(3, Math.floor(Math.log2(width - length + 1)));
    const moves = scope && places > 0;
    // Without the braces, Icarus 11 takes an index or a shift that selects all of a signed vector for a signed one.
    const from = (base: number) =>
      moves
        ? `{${this.bits(scope, places)}}${base === 0 ? '' : ` + ${base}`}`
        : base + this.random.below(width - length + 1);
    if (length === 1) return `${name}[${from(low)}]`;
    return this.chance(2) ? `${name}[${from(low)} +: ${length}]` : `${name}[${from(low + length - 1)} -: ${length}]`;
  }

  private leaf(scope: Scope, sized: boolean) {
    const value = this.random.pick(scope.values);
    if (this.chance(6)) return sized || !this.chance(3) ? this.number() : `(${this.random.below(12) - 3})`;
    if (!value.range || !this.chance(3)) return value.name;
    return this.select(value, this.chance(3) ? scope : undefined);
  }

  /** `sized` keeps out plain integers, which may not stand in a concatenation. */
  any(scope: Scope, depth = 2, sized = false): string {
    if (depth === 0 || this.chance(8)) return this.leaf(scope, sized);
    const inner = () => this.any(scope, depth - 1, sized);
    const part = () => this.any(scope, depth - 1, true);
    const small = () => (this.chance(2) ? `$signed(${this.bits(scope, 3)})` : `{${this.bits(scope, 3)}}`);
    const kind = this.random.below(20);
    if (kind < 7) return `(${inner()} ${this.random.pick(BINARY)} ${inner()})`;
    if (kind < 9) return `(${this.random.pick(UNARY)}${inner()})`;
    if (kind < 11) return `(${inner()} ${this.random.pick(SHIFTS)} ${this.chance(2) ? small() : this.number(3)})`;
    if (kind < 13) return `(${inner()} ? ${inner()} : ${inner()})`;
    if (kind < 14) return this.chance(3) ? `{${1 + this.random.below(3)}{${part()}}}` : `{${part()}, ${part()}}`;
    if (kind < 16) return `${this.random.pick(['$signed', '$unsigned'])}(${part()})`;
    if (kind < 19) return scope.calls.length > 0 ? this.random.pick(scope.calls)(inner) : this.leaf(scope, sized);
    // These cost the square of their width, so most are kept from the width of what is around them.
    const divisor = `${this.chance(2) ? '$signed' : ''}({${this.bits(scope, 2)}, 1'b1})`;
    const costly = this.random.pick([
      `${small()} * ${small()}`,
      `${small()} / ${divisor}`,
      `${small()} % ${divisor}`,
      `${small()} ** 2'd2`,
    ]);
    return this.chance(6) ? `(${costly})` : `$signed(${costly})`;
  }
}
