import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import { parseExpression, parseIndices, parseItem } from './parse-expressions.js';
import { parseClauses, parseFunctionClause, parseStatements, toPattern } from './parse-statements.js';
import type { ArrayClause, Expression, ExpressionOf, Generator, Name } from './syntax.js';
import type { Tokens } from './tokens.js';

interface ArrayKind {
  readonly rank: number;
  readonly mutable: boolean;
}

const ARRAY_KINDS: ReadonlyMap<string, ArrayKind> = new Map([
  ['array', { rank: 1, mutable: false }],
  ['vector', { rank: 1, mutable: false }],
  ['matrix', { rank: 2, mutable: false }],
  ['m_array', { rank: 1, mutable: true }],
  ['m_matrix', { rank: 2, mutable: true }],
]);

/** Any of the forms that stand between `{` and `}`. */
export function parseBraces(tokens: Tokens): Expression {
  const opening = tokens.take().span;
  const form = parseForm(tokens, opening);
  if (tokens.peek().kind === 'end') throw new GatefoldError("this '{' is never closed", { span: opening });
  tokens.expect('}');
  return { ...form, span: tokens.since(opening) };
}

function parseForm(tokens: Tokens, span: Span): Expression {
  if (tokens.accept('fun'))
    return { kind: 'fun', clauses: parseClauses(tokens, () => parseFunctionClause(tokens)), span };
  if (tokens.accept('case')) return parseCase(tokens, span);
  if (tokens.at('for', 'while')) return parseLoop(tokens, span);
  if (tokens.accept(':')) {
    return { kind: 'list', element: parseExpression(tokens), generators: parseGenerators(tokens), span };
  }
  const arrayKind = ARRAY_KINDS.get(tokens.peek().key);
  if (arrayKind && startsComprehension(tokens)) return parseArray(tokens, arrayKind, span);
  const statements = parseStatements(tokens);
  return { kind: 'block', statements, result: tokens.accept('in') ? parseResult(tokens) : undefined, span };
}

function parseResult(tokens: Tokens): Expression {
  const result = parseExpression(tokens);
  tokens.accept(';');
  return result;
}

/** `array` and `matrix` are not reserved: they start a comprehension only if its clauses follow. */
function startsComprehension(tokens: Tokens): boolean {
  for (let ahead = 1; ; ahead++) {
    const { key } = tokens.peek(ahead);
    if (key === 'of' || key === '|') return true;
    if (['=', ';', '}', ''].includes(key)) return false;
  }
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

function parseGenerator(tokens: Tokens): Generator {
  tokens.beforeArrow = true;
  const pattern = toPattern(parseExpression(tokens));
  tokens.beforeArrow = false;
  tokens.expect('<-');
  const source = parseItem(tokens);
  const filters: Generator['filters'][number][] = [];
  while (tokens.at('when', 'unless')) filters.push({ keep: tokens.take().key === 'when', test: parseItem(tokens) });
  return { pattern, source, filters };
}

function parseGenerators(tokens: Tokens): Generator[] {
  return tokens.accept('||') ? tokens.separated([';', '&'], () => parseGenerator(tokens)) : [];
}

function parseLimit(tokens: Tokens): ExpressionOf<'loop'>['limit'] {
  if (tokens.accept('bound')) return parseItem(tokens);
  if (tokens.accept('sequential')) return 'sequential';
  return tokens.accept('unbounded') ? 'unbounded' : undefined;
}

function parseLoop(tokens: Tokens, span: Span): Expression {
  const head: ExpressionOf<'loop'>['head'] =
    tokens.take().key === 'for'
      ? { kind: 'for', generator: parseGenerator(tokens) }
      : { kind: 'while', test: parseItem(tokens) };
  const limit = parseLimit(tokens);
  tokens.expect('do');
  const names: Name[] = [];
  const body = tokens.collecting(names, () => parseStatements(tokens));
  const circulating = [...new Map(names.map((name) => [name.key, name])).values()];
  const result = tokens.accept('finally') ? parseResult(tokens) : undefined;
  return { kind: 'loop', head, limit, body, circulating, result, span };
}

function parseArray(tokens: Tokens, { rank, mutable }: ArrayKind, span: Span): Expression {
  const keyword = tokens.take().text;
  const bounds = parseExpression(tokens);
  tokens.accept('of');
  tokens.accept('|');
  const parseClause = (): ArrayClause => {
    const start = tokens.peek().span;
    const indices = parseIndices(tokens);
    const target = tokens.since(start);
    if (indices.length !== rank) {
      throw new GatefoldError(`'${keyword}' takes ${rank === 1 ? 'one index' : 'two indices'}`, { span: target });
    }
    tokens.expect('=');
    return { indices, value: parseExpression(tokens), generators: parseGenerators(tokens), span: target };
  };
  const clauses = tokens.at('}') ? [] : tokens.separated(['|'], parseClause);
  return { kind: 'array', rank, mutable, bounds, clauses, span };
}
