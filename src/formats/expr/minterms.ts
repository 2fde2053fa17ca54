import { GatefoldError } from '../../base/errors.js';
import { type Span, spanAt } from '../../base/source.js';
import { counted } from '../../base/text.js';

/** A function given by numbered rows. The first variable is the highest bit of a row's number. */
export interface RowList {
  readonly variables: readonly string[];
  /** The value on the `listed` rows: 1 for minterms, 0 for maxterms. */
  readonly value: 0 | 1;
  /** Each row as a cube. */
  readonly listed: readonly string[];
  readonly dontCares: readonly string[];
}

const SUM = String.raw`(?:[Σ∑]|\\?[Ss]um|SUM)`;
const PRODUCT = String.raw`(?:[Π∏]|\\?[Pp]rod|PROD)`;
const NUMBERS = String.raw`\s*\(([\d\s,.\-]*)\)`;
const LISTED: RegExp = new RegExp(String.raw`^(?:${SUM}\s*m?|m|(${PRODUCT}\s*M?|M))${NUMBERS}`);
const DONT_CARES: RegExp = new RegExp(String.raw`^\s*[+,·*]?\s*(?:${SUM}|${PRODUCT})?\s*(?:[dD][cC]?)${NUMBERS}`);
const MAX_ROWS: number = 2 ** 20;
const FORM = 'write, say, f(a,b,c) = m(1,2,4-6) + d(7)';

/** The numbers of the list that ends at `end`, each with its place. */
function numbersOf(list: string, { source }: Span, end: number): Map<bigint, Span> {
  const rows = new Map<bigint, Span>();
  for (const { 0: item, index } of list.matchAll(/\d+\s*(?:-|\.\.)\s*\d+|[^\s,]+/g)) {
    const start = end - 1 - list.length + index;
    const span = spanAt(source, start, start + item.length);
    const [, first, last = first] = /^(\d+)(?:\s*(?:-|\.\.)\s*(\d+))?$/.exec(item) ?? [];
    if (first === undefined || BigInt(last) < BigInt(first)) {
      throw new GatefoldError(`'${item}' is not a row's number or a range of them`, { span, hint: FORM });
    }
    if (rows.size + Number(BigInt(last) - BigInt(first)) >= MAX_ROWS) {
      throw new GatefoldError(`a list holds at most ${counted(MAX_ROWS, 'row')}`, { span });
    }
    for (let row = BigInt(first); row <= BigInt(last); row++) rows.set(row, span);
  }
  return rows;
}

/** As many of `a`, `b`, … as the highest row needs. */
function defaultVariables(rows: readonly bigint[]): string[] {
  const { length } = rows.reduce((most, row) => most | row, 0n).toString(2);
  return [...'abcdefghijklmnopqrstuvwxyz'.slice(0, length)];
}

/** Reads a list of minterms or maxterms, or returns nothing if `body` does not start as one. */
export function parseRowList(body: Span, declared: readonly string[] | undefined): RowList | undefined {
  const text = body.source.text.slice(body.start, body.end);
  const main = LISTED.exec(text);
  if (!main) return undefined;
  const extra = DONT_CARES.exec(text.slice(main[0].length));
  const end = body.start + main[0].length + (extra?.[0].length ?? 0);
  if (end < body.end) {
    const span = spanAt(body.source, end, body.end);
    throw new GatefoldError("only a list of don't-cares may follow a list of rows", { span, hint: FORM });
  }
  const listed = numbersOf(main[2], body, body.start + main[0].length);
  const free = numbersOf(extra?.[1] ?? '', body, end);
  for (const [row, span] of free) {
    if (listed.has(row)) throw new GatefoldError(`row ${row} is in both lists`, { span, hint: 'remove it from one' });
  }
  const variables = declared ?? defaultVariables([...listed.keys(), ...free.keys()]);
  const cubeOf = ([row, span]: [bigint, Span]): string => {
    const cube = row.toString(2).padStart(variables.length, '0');
    if (cube.length === variables.length) return cube;
    throw new GatefoldError(`there is no row ${row} with ${counted(variables.length, 'variable')}`, {
      span,
      hint: FORM,
    });
  };
  return { variables, value: main[1] ? 0 : 1, listed: Array.from(listed, cubeOf), dontCares: Array.from(free, cubeOf) };
}
