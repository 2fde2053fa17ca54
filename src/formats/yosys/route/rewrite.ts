// Changes a design's tokens so that Yosys gives them the meaning that Gatefold's own reader would.
import { type Diagnostic, GatefoldError } from '../../../base/errors.js';
import { didYouMean } from '../../../base/suggest.js';
import type { ReadOptions } from '../../format.js';
import type { Places } from '../../verilog/places.js';
import { WILDCARDS } from '../comparisons.js';
import { closing, nameOf, type Token, type TokenUnit } from './tokens.js';

const isCase = (token: Token | undefined): boolean => /^case[xz]?$/.test(token?.text ?? '');

/** The promises that are made of the case statement at `at`: by attribute, by keyword or by comment. */
function promisesOf(tokens: readonly Token[], at: number): Set<string> {
  const qualifier = /^(?:unique0?|priority)$/.test(tokens[at - 1]?.text) ? tokens[at - 1] : undefined;
  const before = [...(qualifier?.pragmas ?? []), ...tokens[at].pragmas].filter(({ isAttribute }) => isAttribute);
  const header = tokens.slice(at + 1, closing(tokens, at + 1) + 2).flatMap(({ pragmas }) => pragmas);
  const promises = new Set(
    [...before, ...header.filter(({ isAttribute }) => !isAttribute)]
      .map(({ name }) => name)
      .filter((name) => name.endsWith('_case')),
  );
  if (qualifier && qualifier.text !== 'unique0') promises.add('full_case');
  if (qualifier && qualifier.text !== 'priority') promises.add('parallel_case');
  return promises;
}

/**
 * Yosys always honours pragmas, so it is told only of those that count. It also forgets the wildcards of a
 * `casez` item that is a parameter, so each such statement is marked for `comparison`.
 */
export function markCases({ tokens }: TokenUnit, options: ReadOptions, places: Places): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const synthesis = options.semantics !== 'simulation';
  for (const [at, token] of tokens.entries()) {
    if (!isCase(token)) continue;
    const promises = promisesOf(tokens, at);
    const attributes = [
      ...(synthesis ? promises : []),
      ...(token.text === 'case' ? [] : [`${WILDCARDS} = "${token.text}"`]),
    ];
    if (attributes.length > 0) token.text = `(* ${attributes.join(', ')} *) ${token.text}`;
    if (promises.size === 0) continue;
    warnings.push({
      severity: 'warning',
      message: `simulation and synthesis differ wherever this case is not ${[...promises].join(' and ').replaceAll('_case', '')}`,
      span: places.span(token.at),
      hint: 'choose between them with --semantics',
    });
  }
  for (const [at, token] of tokens.entries()) {
    if (/^(?:unique0?|priority)$/.test(token.text) && /^if$|case[xz]?$/.test(tokens[at + 1]?.text)) token.text = '';
  }
  return warnings;
}

export function isBlackBox({ name, tokens }: TokenUnit, { blackBoxes }: ReadOptions): boolean {
  const headerEnd = tokens.findIndex(({ text }) => text === ';');
  const marks = ({ pragmas }: Token, at: number): boolean =>
    pragmas.some((pragma) => pragma.name.endsWith('box') && pragma.isAttribute === (at === 0));
  return blackBoxes?.includes(name) === true || tokens.slice(0, headerEnd + 2).some(marks);
}

/** Leaves of a black box its header and its declarations of ports and parameters, so that the rest need not be sound. */
export function hollowOut({ tokens }: TokenUnit): void {
  tokens[0].text = `(* blackbox *) ${tokens[0].text}`;
  let [keeps, inRoutine] = [true, false];
  for (const token of tokens) {
    const { text } = token;
    if (/^(?:end)?(?:function|task)$/.test(text)) inRoutine = !text.startsWith('end');
    keeps ||= !inRoutine && /^(?:input|output|inout|parameter|localparam|endmodule)$/.test(text);
    if (!keeps) token.text = '';
    if (text === ';') keeps = false;
  }
}

/** Where each parameter that can be overridden has its value: the first token, and the one after the last. */
function parameterValues(tokens: readonly Token[]): Map<string, [number, number]> {
  const values = new Map<string, [number, number]>();
  let declaring = tokens[2]?.text === '#';
  for (let at = 0; at < tokens.length; at++) {
    const { text } = tokens[at];
    if (/^(?:parameter|localparam|;|input|output|inout)$/.test(text)) declaring = text === 'parameter';
    if (!declaring || text !== '=') continue;
    const first = at + 1;
    for (at = first; at < tokens.length && !/^[,;)]$/.test(tokens[at].text); at++) {
      if (/^[([{]$/.test(tokens[at].text)) at = closing(tokens, at);
    }
    const name = nameOf(tokens[first - 2]);
    if (!values.has(name)) values.set(name, [first, at]);
    at--;
  }
  return values;
}

/** Puts the given values in place of the defaults, since Yosys's own way to set a parameter loses its sign. */
export function setParameters({ name: module, tokens }: TokenUnit, { parameters = {} }: ReadOptions): void {
  const values = parameterValues(tokens);
  for (const [name, value] of Object.entries(parameters)) {
    const range = values.get(name);
    if (!range)
      throw new GatefoldError(`'${module}' has no parameter '${name}'`, { hint: didYouMean(name, values.keys()) });
    if (/[;`\n]|\/[/*]/.test(String(value).replace(/"[^"\\\n]*"/g, ''))) {
      throw new GatefoldError(`the value of the parameter '${name}' is not a constant`);
    }
    for (let at = range[0]; at < range[1]; at++) tokens[at].text = at === range[0] ? ` (${value}) ` : '';
  }
}

/** A warning for each delay in an `initial` block, which Yosys drops without a word. */
export function timedInitials({ tokens }: TokenUnit, places: Places): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  let depth: number | undefined;
  for (const [at, { text, at: place }] of tokens.entries()) {
    if (text === 'initial') depth = 0;
    if (depth === undefined) continue;
    if (/^(?:begin|fork|\(|case[xz]?)$/.test(text)) depth++;
    if (/^(?:end|join|\)|endcase)$/.test(text)) depth--;
    if (depth === 0 && /^(?:;|end|join|endcase)$/.test(text) && tokens[at + 1]?.text !== 'else') depth = undefined;
    if (text !== '#' || tokens[at + 1]?.text === '0') continue;
    warnings.push({
      severity: 'warning',
      message: 'this delay in an initial block is passed over: the circuit starts as the block ends',
      span: places.span(place),
      hint: 'drive a changing value, such as a reset, from an input',
    });
  }
  return warnings;
}
