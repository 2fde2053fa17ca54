import { parseExpression, parseItem } from './parse-expressions.js';
import { toPattern } from './parse-patterns.js';
import type { Generator, Limit, Pattern } from './syntax.js';
import type { Tokens } from './tokens.js';

export function parseLimit(tokens: Tokens): Limit | undefined {
  if (tokens.accept('bound')) return parseItem(tokens);
  if (tokens.accept('sequential')) return 'sequential';
  return tokens.accept('unbounded') ? 'unbounded' : undefined;
}

export function parseGeneratorPattern(tokens: Tokens): Pattern {
  tokens.beforeArrow = true;
  const pattern = toPattern(parseExpression(tokens));
  tokens.beforeArrow = false;
  return pattern;
}

export function parseFilters(tokens: Tokens): Generator['filters'] {
  const filters: Generator['filters'][number][] = [];
  while (tokens.at('when', 'unless')) filters.push({ keep: tokens.take().key === 'when', test: parseItem(tokens) });
  return filters;
}

function parseGenerator(tokens: Tokens): Generator {
  const pattern = parseGeneratorPattern(tokens);
  if (tokens.accept('='))
    return { pattern, source: parseExpression(tokens), binds: true, filters: parseFilters(tokens) };
  tokens.expect('<-');
  const source = parseItem(tokens);
  const early = parseLimit(tokens);
  return { pattern, source, filters: parseFilters(tokens), limit: early ?? parseLimit(tokens) };
}

/** The generators of a comprehension, if it has any. Id 88 wrote `&` between them. */
export function parseGenerators(tokens: Tokens): Generator[] {
  return tokens.accept('||') ? tokens.separated([';', '&'], () => parseGenerator(tokens)) : [];
}
