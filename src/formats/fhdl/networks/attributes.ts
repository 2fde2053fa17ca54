import type { Span } from '../../../base/source.js';
import { didYouMean } from '../../../base/suggest.js';
import { counted, withCommas } from '../../../base/text.js';
import type { Attributes } from '../../../netlist/model.js';
import { fits } from '../../../rom/bits.js';
import { type Log, mistake } from '../../../rom/syntax/log.js';
import { numberValue } from '../../../rom/syntax/numbers.js';
import type { Attribute } from '../syntax/operands.js';

export const NO_ATTRIBUTES: Attributes = Object.freeze({});

export function attributesOf(list: readonly Attribute[]): Attributes {
  if (list.length === 0) return NO_ATTRIBUTES;
  return Object.fromEntries(list.map(({ name, values }) => [name.text, values.map(({ text }) => text)]));
}

/** Reads the attributes that mean something to FHDL. Their names ignore case, and errors point at `span`. */
export class Settings {
  constructor(
    private readonly attributes: Attributes,
    private readonly span: Span,
  ) {}

  values(name: string): readonly string[] | undefined {
    return Object.entries(this.attributes).find(([key]) => key.toLowerCase() === name)?.[1];
  }

  text(name: string): string | undefined {
    const values = this.values(name);
    if (values && values.length !== 1) throw mistake(this.span, `${name}= takes one value`);
    return values?.[0];
  }

  integer(name: string, least: number, most: number): number | undefined {
    const value = this.number(name);
    if (value === undefined || (value >= least && value <= most)) return value === undefined ? value : Number(value);
    throw mistake(this.span, `${name} must be from ${least} to ${withCommas(most)}, not ${this.text(name)}`);
  }

  flag(name: string): boolean {
    return this.integer(name, 0, 1) === 1;
  }

  /** A value of `width` bits; a negative one is taken in two's complement. */
  bits(name: string, width: number): bigint | undefined {
    const value = this.number(name);
    if (value === undefined) return undefined;
    if (fits(value, width)) return BigInt.asUintN(width, value);
    throw mistake(this.span, `${name}=${this.text(name)} does not fit in ${counted(width, 'bit')}`);
  }

  /** The user's own attributes: all but the `known` ones. One that looks like a slip for a known one gets a warning. */
  others(known: readonly string[], log: Log): Attributes {
    if (this.attributes === NO_ATTRIBUTES) return NO_ATTRIBUTES;
    const others = Object.entries(this.attributes).filter(([key]) => !known.includes(key.toLowerCase()));
    for (const [key] of others) {
      const hint = didYouMean(key, known);
      if (hint) log.warn(() => ({ message: `the attribute '${key}' has no effect`, span: this.span, hint }));
    }
    return others.length === 0 ? NO_ATTRIBUTES : Object.fromEntries(others);
  }

  private number(name: string): bigint | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const value = numberValue(text.replace(/^-/, ''));
    if (value === undefined) throw mistake(this.span, `${name}= takes a number, not '${text}'`);
    return text.startsWith('-') ? -value : value;
  }
}
