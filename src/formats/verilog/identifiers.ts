import { type BitRange, bitName } from '../../netlist/model.js';
import { UniqueNames } from '../../netlist/unique-names.js';
import { KEYWORDS, RESERVED_ELSEWHERE } from './keywords.js';
import { widthOf } from './scope.js';

/** Even an escaped name cannot hold white space, nor what a preprocessor would take for a comment, string or macro. */
export function legalName(name: string): string {
  return name.replace(/[\s\p{Cc}`"]|(?<=\/)[/*]|(?<=\()\*/gu, '_') || '_';
}

/** A legal name as it is written, escaped if need be. */
export function spelt(name: string): string {
  const plain = /^[a-zA-Z_][\w$]*$/.test(name) && !KEYWORDS.has(name) && !RESERVED_ELSEWHERE.has(name);
  return plain ? name : `\\${name} `;
}

export function rangeText(range: BitRange | undefined): string {
  return range ? `[${range.left}:${range.right}] ` : '';
}

/** The names of one written module. */
export class Identifiers {
  private readonly names: UniqueNames = new UniqueNames();
  private invented = 0;

  /** A legal name, not yet spelt, as near to `wanted` as is free. */
  claim(wanted: string, range?: BitRange): string {
    const name = this.names.claim(legalName(wanted));
    // Some tools take bit 0 of `a` and the escaped name `a[0]` for one net.
    for (let i = 0; range && i < widthOf(range); i++) this.names.claim(bitName({ name, range }, i));
    return name;
  }

  /** A new identifier, ready to be written. */
  fresh(wanted?: string): string {
    if (wanted !== undefined) return spelt(this.claim(wanted));
    while (this.names.has(`n${this.invented}`)) this.invented++;
    return this.names.claim(`n${this.invented++}`);
  }
}
