// Rewrites case statements, so that Yosys reads their pragmas and wildcards as Gatefold's own reader does.
import type { Diagnostic } from '../../../base/errors.js';
import type { ReadOptions } from '../../format.js';
import type { Places } from '../../verilog/places.js';
import { WILDCARDS } from '../comparisons.js';
import { arrayNames, unknownsFor } from './targets.js';
import { closing, statementEnd, type Token, type TokenUnit } from './tokens.js';

const QUALIFIER = /^(?:unique0?|priority)$/;

interface CaseStatement {
  readonly at: number;
  readonly promises: ReadonlySet<string>;
  /** For a full case without a default: one that gives x to all that the arms assign, and where it belongs. */
  readonly missing?: { readonly endcase: Token; readonly statement: string };
}

/** The promises that are made of the case statement at `at`: by attribute, by keyword or by comment. */
function promisesOf(tokens: readonly Token[], at: number): Set<string> {
  const qualifier = QUALIFIER.test(tokens[at - 1].text) ? tokens[at - 1] : undefined;
  const before = [...(qualifier?.pragmas ?? []), ...tokens[at].pragmas].filter(({ isAttribute }) => isAttribute);
  const header = tokens.slice(at + 1, closing(tokens, at + 1) + 2).flatMap(({ pragmas }) => pragmas);
  const names = [...before, ...header.filter(({ isAttribute }) => !isAttribute)].map(({ name }) => name);
  if (qualifier && qualifier.text !== 'unique0') names.push('full_case');
  if (qualifier && qualifier.text !== 'priority') names.push('parallel_case');
  return new Set(names.filter((name) => name.endsWith('_case')));
}

/** The index of the colon that ends the labels from `start`. */
function labelsEnd(tokens: readonly Token[], start: number): number {
  let at = start;
  for (let questions = 0; at < tokens.length; at++) {
    const { text } = tokens[at];
    if (/^[([{]$/.test(text)) at = closing(tokens, at);
    else if (text === '?') questions++;
    else if (text === ':' && questions-- === 0) break;
  }
  return at;
}

function caseAt(tokens: readonly Token[], at: number, arrays: ReadonlySet<string>): CaseStatement {
  const promises = promisesOf(tokens, at);
  if (!promises.has('full_case')) return { at, promises };
  const bodies: Token[][] = [];
  let next = closing(tokens, at + 1) + 1;
  while (next < tokens.length && !/^(?:default|endcase)$/.test(tokens[next].text)) {
    const start = labelsEnd(tokens, next) + 1;
    next = statementEnd(tokens, start) + 1;
    bodies.push(tokens.slice(start, next));
  }
  if (tokens[next]?.text !== 'endcase') return { at, promises };
  return { at, promises, missing: { endcase: tokens[next], statement: unknownsFor(bodies.flat(), arrays) } };
}

/**
 * Yosys always honours pragmas, so it is told of them only under synthesis. For a full case it gives x only to what
 * `=` assigns, so the default is written out instead. It also forgets the wildcards of an item that is a parameter, so
 * `casez` and `casex` are marked for `comparison`.
 */
function rewrite(token: Token, { promises, missing }: CaseStatement, synthesis: boolean): void {
  const attributes = [
    ...(synthesis && promises.has('parallel_case') ? ['parallel_case'] : []),
    ...(token.text === 'case' ? [] : [`${WILDCARDS} = "${token.text}"`]),
  ];
  if (attributes.length > 0) token.text = `(* ${attributes.join(', ')} *) ${token.text}`;
  if (synthesis && missing) missing.endcase.text = `default: ${missing.statement} endcase`;
}

/** Rewrites the case statements of a module, and gives a warning for each that makes a promise. */
export function rewriteCases({ tokens }: TokenUnit, options: ReadOptions, places: Places): Diagnostic[] {
  const arrays = arrayNames(tokens);
  const statements = tokens.flatMap(({ text }, at) => (/^case[xz]?$/.test(text) ? caseAt(tokens, at, arrays) : []));
  const ifs = tokens
    .filter(({ text }, at) => QUALIFIER.test(text) && tokens[at + 1]?.text === 'if')
    .map(
      ({ text, at }): Diagnostic => ({
        severity: 'warning',
        message: `Yosys passes over this '${text}', so the if is read as a simulator reads it`,
        span: places.span(at),
      }),
    );
  for (const [at, token] of tokens.entries()) {
    if (QUALIFIER.test(token.text) && /^(?:if|case[xz]?)$/.test(tokens[at + 1]?.text)) token.text = '';
    // Without its colon, Yosys lets a default hide the arms after it.
    if (token.text === 'default' && !/^(?::|clocking|disable)$/.test(tokens[at + 1]?.text)) token.text = 'default:';
  }
  for (const statement of statements) rewrite(tokens[statement.at], statement, options.semantics !== 'simulation');
  const cases = statements
    .filter(({ promises }) => promises.size > 0)
    .map(
      ({ at, promises }): Diagnostic => ({
        severity: 'warning',
        message: `simulation and synthesis differ wherever this case breaks its promise of ${[...promises].join(' and ')}`,
        span: places.span(tokens[at].at),
        hint: 'choose between them with --semantics',
      }),
    );
  return [...cases, ...ifs];
}
