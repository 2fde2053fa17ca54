import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import { didYouMean } from '../../base/suggest.js';
import { counted, withCommas } from '../../base/text.js';
import type { Lines } from '../lines.js';

/** One row of a state table. A state is absent where the row holds for any, or leaves the next one open. */
export interface Transition {
  readonly inputs: string;
  readonly from?: string;
  readonly to?: string;
  readonly outputs: string;
  readonly span: Span;
}

/** A state machine as a KISS2 file gives it. */
export interface Machine {
  /** The words after each of `.i`, `.o`, `.p`, `.s`, `.r`, `.ilb` and `.ob`. */
  readonly headers: ReadonlyMap<string, { readonly words: readonly string[]; readonly span: Span }>;
  readonly transitions: readonly Transition[];
  readonly codes: ReadonlyMap<string, { readonly bits: string; readonly span: Span }>;
}

const COUNTS: readonly string[] = ['.i', '.o', '.p', '.s'];
const HEADERS: readonly string[] = [...COUNTS, '.r', '.ilb', '.ob'];
/** The wrapping that SIS and NOVA put around a table. */
const IGNORED = /^\.(?:model|start_kiss|end_kiss|type|e|end)$/;
const ANY_STATE = /^(?:\*|-+|ANY)$/;
const MAX_PORTS = 100_000;

function transitionOf(lines: Lines, inputCount: number, outputCount: number): Transition {
  const words = lines.words();
  // A cube may hold blanks, so its words are taken until it is long enough.
  let inputs = '';
  while (inputs.length < inputCount && words.length > 0) inputs += words.shift();
  const [from, to, ...rest] = words;
  const outputs = rest.join('');
  if (to === undefined || inputs.length !== inputCount || outputs.length !== outputCount) {
    const form = `${counted(inputCount, 'input value')}, two states and ${counted(outputCount, 'output value')}`;
    throw lines.error(`this row should have ${form}`, 'check it against the .i and .o lines');
  }
  const stray = /[^01-]/u.exec(inputs + outputs)?.[0];
  if (stray) throw lines.error(`'${stray}' cannot stand in a row`, 'inputs and outputs are 0, 1 and -', stray);
  const named = (state: string): string | undefined => (ANY_STATE.test(state) ? undefined : state);
  return { inputs, from: named(from), to: named(to), outputs, span: lines.span() };
}

export function readMachine(lines: Lines): Machine {
  const headers = new Map<string, { words: string[]; span: Span }>();
  const codes = new Map<string, { bits: string; span: Span }>();
  const transitions: Transition[] = [];
  const count = (directive: string): number => {
    if (!headers.has(directive)) throw lines.error('the rows must follow the .i and .o lines');
    return Number(headers.get(directive)?.words[0]);
  };
  while (lines.advance()) {
    if (!lines.isDirective) {
      transitions.push(transitionOf(lines, count('.i'), count('.o')));
      continue;
    }
    const [first, ...words] = lines.words();
    const directive = first
      .toLowerCase()
      .replace('.inputs', '.ilb')
      .replace(/^\.(?:olb|outputs)$/, '.ob');
    if (headers.has(directive)) throw lines.error(`${directive} is given twice`);
    if (COUNTS.includes(directive) && !/^\d+$/.test(words.join(' ')))
      throw lines.error(`${directive} takes one whole number`);
    if (/^\.[io]$/.test(directive) && Number(words[0]) > MAX_PORTS) {
      throw lines.error(`the limit for ${directive} is ${withCommas(MAX_PORTS)}`);
    }
    if (HEADERS.includes(directive)) headers.set(directive, { words, span: lines.span() });
    else if (directive === '.code') {
      if (words.length !== 2 || /[^01]/.test(words[1])) throw lines.error('.code takes a state and its bits');
      codes.set(words[0], { bits: words[1], span: lines.span() });
    } else if (!IGNORED.test(directive)) {
      const known = [...HEADERS, '.code', '.e'];
      throw lines.error(
        `unknown directive '${first}'`,
        didYouMean(directive, known) ?? `KISS2 has ${known.join(' ')}`,
        first,
      );
    }
  }
  if (transitions.length === 0) throw lines.cutShort('the state table has no rows');
  const promised = headers.get('.p');
  if (promised && count('.p') !== transitions.length) {
    throw new GatefoldError(
      `.p promises ${counted(count('.p'), 'row')}, but the file has ${withCommas(transitions.length)}`,
      {
        span: promised.span,
        hint: 'if the file is whole, correct or remove this line',
      },
    );
  }
  return { headers, transitions, codes };
}
