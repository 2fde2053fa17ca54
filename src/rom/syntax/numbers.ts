import { mistake } from './log.js';
import type { Token } from './scanner.js';

const NUMBER = /^(?:\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/i;

/** The value of a decimal, `0x`, `0b` or `0o` number, whose digits `_` may group. */
export function numberValue(text: string): bigint | undefined {
  if (text.charCodeAt(0) > 57) return undefined;
  const digits = text.includes('_') ? text.replaceAll('_', '') : text;
  return NUMBER.test(digits) ? BigInt(digits) : undefined;
}

/** A value of a `romword` or a `plaword`, which is hexadecimal with or without `0x`. */
export function hexValue(token: Token): bigint {
  const digits = token.text.replace(/^0x|_/gi, '');
  if (/^[\da-f]+$/i.test(digits)) return BigInt(`0x${digits}`);
  throw mistake(token, `'${token.text}' is not a hexadecimal number`);
}
