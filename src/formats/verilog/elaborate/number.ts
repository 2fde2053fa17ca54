import { type Bit, FLOATING, ONE, UNKNOWN, ZERO } from '../../rtl/bits.js';
import { filled, resized, type Word, wordOf } from '../../rtl/words.js';
import type { Place, Places } from '../places.js';
import type { Effort } from './effort.js';
import type { Value } from './scope.js';

const BASES: Readonly<Record<string, { readonly name: string; readonly digits: RegExp; readonly bits: number }>> = {
  b: { name: 'binary', digits: /^[01xz?]+$/, bits: 1 },
  o: { name: 'octal', digits: /^[0-7xz?]+$/, bits: 3 },
  h: { name: 'hexadecimal', digits: /^[\da-fxz?]+$/, bits: 4 },
  d: { name: 'decimal', digits: /^(?:\d+|[xz?])$/, bits: 4 },
};
const SPECIAL: Readonly<Record<string, Bit | undefined>> = { x: UNKNOWN, z: FLOATING, '?': FLOATING };

function digitBits(digit: string, count: number): Word {
  const value = Number.parseInt(digit, 16);
  return filled(count, ZERO).map((_, i) => SPECIAL[digit] ?? ((value >> i) & 1 ? ONE : ZERO));
}

function decimalBits(digits: string): Word {
  const value = BigInt(digits);
  return wordOf(value, value.toString(2).length);
}

function stringValue(quoted: string): Value {
  const codes = [...(quoted.slice(1, -1) || '\0')].map((character) => BigInt(character.charCodeAt(0)));
  return { bits: codes.reverse().flatMap((code) => wordOf(code, 8)), signed: false };
}

/** The value of a number or string as it is written. */
export function literalValue(text: string, at: Place, places: Places, effort: Effort): Value {
  effort.checkWidth(text.length, at);
  if (text[0] === '"') return stringValue(text);
  const plain = text.toLowerCase().replace(/[\s_]/g, '');
  if (/^\d+$/.test(plain)) {
    const bits = decimalBits(plain);
    return { bits: resized(bits, Math.max(32, bits.length + 1), ZERO), signed: true };
  }
  if (/^'[01xz]$/.test(plain)) return { bits: digitBits(plain[1], 1), signed: false, fills: true };
  const parts = /^(\d*)'(s?)(.)(.*)$/.exec(plain);
  if (!parts) throw places.needsYosys('a real number', at);
  const [, size, sign, letter, digits] = parts;
  const base = BASES[letter];
  if (!base.digits.test(digits)) throw places.error(`${text} is not a ${base.name} number`, at, 'check its digits');
  if (size !== '' && Number(size) === 0) throw places.error('a number cannot be 0 bits wide', at);
  const special = SPECIAL[digits[0]];
  const bits =
    letter === 'd' && special === undefined
      ? decimalBits(digits)
      : [...digits].reverse().flatMap((digit) => digitBits(digit, base.bits));
  const width = size === '' ? Math.max(32, bits.length) : Number(size);
  effort.checkWidth(width, at);
  effort.spend(width, at);
  return {
    bits: resized(bits, width, special ?? ZERO),
    signed: sign !== '',
    fills: size === '' && special !== undefined,
  };
}
