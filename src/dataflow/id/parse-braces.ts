import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import { parseArray, startsArray } from './parse-arrays.js';
import { parseExpression, parseItem } from './parse-expressions.js';
import { parseFilters, parseGeneratorPattern, parseGenerators, parseLimit } from './parse-generators.js';
import { parseClauses, parseFunctionClause, toPattern } from './parse-patterns.js';
import { parseStatements } from './parse-statements.js';
import { parseRecordEntries } from './parse-types.js';
import type { Expression, ExpressionOf, Name, Pattern, Statement } from './syntax.js';
import type { Tokens } from './tokens.js';

/** Any of the forms that stand between `{` and `}`. */
export function parseBraces(tokens: Tokens): Expression {
  const { key, span } = tokens.take();
  const form: Expression =
    key === '{#'
      ? { kind: 'delay', body: tokens.collecting(undefined, () => parseExpression(tokens)), span }
      : parseForm(tokens, span);
  if (tokens.peek().kind === 'end') throw new GatefoldError("this '{' is never closed", { span });
  tokens.expect('}');
  return { ...form, span: tokens.since(span) };
}

function parseForm(tokens: Tokens, span: Span): Expression {
  if (tokens.accept('fun'))
    return { kind: 'fun', clauses: parseClauses(tokens, () => parseFunctionClause(tokens)), span };
  if (tokens.accept('case')) return parseCase(tokens, span);
  if (tokens.at('for', 'while')) return parseLoop(tokens, span);
  if (tokens.accept(':')) {
    return { kind: 'list', element: parseExpression(tokens), generators: parseGenerators(tokens), span };
  }
  if (startsArray(tokens)) return parseArray(tokens, span);
  if (tokens.at('record') && tokens.peek(1).kind === 'name' && tokens.peek(2).key === '=') {
    tokens.take();
    return {
      kind: 'record',
      fields: parseRecordEntries(tokens, (name) => ({ name, value: parseExpression(tokens) })),
      span,
    };
  }
  if (tokens.at('seq') && !tokens.usesSeqAsName) return parseSequence(tokens, span);
  const statements = parseStatements(tokens);
  return { kind: 'block', statements, result: tokens.accept('in') ? parseResult(tokens) : undefined, span };
}

function parseResult(tokens: Tokens): Expression {
  const result = parseExpression(tokens);
  tokens.accept(';');
  return result;
}

/** `{seq a; b}` is `{_ = a; --- in b}`. */
function parseSequence(tokens: Tokens, span: Span): Expression {
  tokens.take();
  const items = [parseExpression(tokens)];
  while (tokens.accept(';') && !tokens.at('}')) items.push(parseExpression(tokens));
  const statements = items.slice(0, -1).flatMap((value): Statement[] => {
    const pattern: Pattern = { kind: 'named', name: { key: '_', text: '_', span }, items: [], span };
    return [
      { kind: 'bind', pattern, value, span: value.span },
      { kind: 'barrier', span: value.span },
    ];
  });
  return { kind: 'block', statements, result: items.at(-1), span };
}

function parseCase(tokens: Tokens, span: Span): Expression {
  const subject = parseExpression(tokens);
  tokens.expect('of');
  tokens.accept('|');
  const clauses = parseClauses(tokens, () => {
    const pattern = toPattern(parseExpression(tokens));
    tokens.expect('=');
    return { patterns: [pattern], body: parseExpression(tokens) };
  });
  return { kind: 'case', subject, clauses, span };
}

/** Besides `x <- e`, the older `x from a to b`, in which Papadopoulos leaves out `do` before a `next`. */
function parseForHead(tokens: Tokens, older: boolean): ExpressionOf<'loop'>['head'] {
  const name = older ? tokens.take() : undefined;
  const pattern: Pattern = name ? { kind: 'named', name, items: [], span: name.span } : parseGeneratorPattern(tokens);
  tokens.expect(older ? 'from' : '<-');
  for (const { key, ahead } of older ? tokens.level() : []) {
    if (key === 'do') break;
    if (key === '=' && tokens.peek(ahead - 2).key === 'next') tokens.endOperandsAt(ahead - 2);
    if (key === '=') break;
  }
  const source = parseItem(tokens);
  const [filter] = parseFilters(tokens);
  if (filter) {
    const hint = 'put the test in the body, or loop over a comprehension';
    tokens.warn('a loop takes no filter, and this one has no effect', filter.test.span, hint);
  }
  return { kind: 'for', generator: { pattern, source, filters: [] } };
}

function parseLoop(tokens: Tokens, span: Span): Expression {
  const isFor = tokens.take().key === 'for';
  const older = isFor && tokens.peek().kind === 'name' && tokens.peek(1).key === 'from' && tokens.peek(2).key !== '<-';
  const head: ExpressionOf<'loop'>['head'] = isFor
    ? parseForHead(tokens, older)
    : { kind: 'while', test: parseItem(tokens) };
  const limit = parseLimit(tokens);
  if (!(older && tokens.at('next'))) tokens.expect('do');
  const names: Name[] = [];
  const body = tokens.collecting(names, () => parseStatements(tokens));
  const circulating = [...new Map(names.map((name) => [name.key, name])).values()];
  const result = tokens.accept('finally') ? parseResult(tokens) : undefined;
  return { kind: 'loop', head, limit, body, circulating, result, span };
}
