import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import { counted } from '../../base/text.js';
import { arrayKindOf } from './array-words.js';
import { parseExpression, parseIndex, parseSelections, startsAtom } from './parse-expressions.js';
import { parseGenerators } from './parse-generators.js';
import type { ArrayClause, ArrayKind, ArraySection, Expression } from './syntax.js';
import type { Tokens } from './tokens.js';

function comprehensionKind(key: string): ArrayKind | undefined {
  const kind = arrayKindOf(key);
  return kind?.semantics === 'I' ? undefined : kind;
}

/** `array` and `matrix` are not reserved: they start a comprehension only if its clauses follow. */
export function startsArray(tokens: Tokens): boolean {
  if (!comprehensionKind(tokens.peek().key)) return false;
  for (const { key } of tokens.level()) {
    if (key === 'of' || key === '|') return true;
    if (key === '=' || key === ';') return false;
  }
  return false;
}

/** A section's word would be taken for an argument in the clause before it. The `of` that follows gives it away. */
function reserveSectionWords(tokens: Tokens): void {
  let word: number | undefined;
  let pastBounds = false;
  for (const { key, ahead } of tokens.level()) {
    if (pastBounds && (key === 'accumulate' || comprehensionKind(key))) word = ahead;
    if (key === 'of' && word !== undefined) tokens.reserve(word);
    pastBounds ||= key === 'of' || key === '|';
  }
}

function parseClauses(tokens: Tokens): ArrayClause[] {
  tokens.accept('|');
  if (!tokens.at('[')) return [];
  return tokens.separated(['|'], () => {
    const start = tokens.peek().span;
    const index = parseIndex(tokens);
    const span = tokens.since(start);
    tokens.expect('=');
    return { index, value: parseExpression(tokens), generators: parseGenerators(tokens), span };
  });
}

function parseElements(tokens: Tokens): Expression[] {
  const elements: Expression[] = [];
  while (startsAtom(tokens.peek())) elements.push(parseSelections(tokens));
  if (tokens.at('}', '') || tokens.peek().key === 'accumulate' || comprehensionKind(tokens.peek().key)) return elements;
  throw tokens.unexpected("an element or '}'", 'spaces part the elements, so bracket one such as (-1) or (f x)');
}

function parseSection(tokens: Tokens, kind: ArrayKind): ArraySection {
  const word = tokens.take();
  const bounds = parseExpression(tokens);
  tokens.accept('of');
  if (startsAtom(tokens.peek()) || tokens.at('-')) {
    if (kind.count === 1) return { ...kind, bounds, clauses: [], elements: parseElements(tokens) };
    throw new GatefoldError('a literal makes one array', { span: word.span, hint: 'write clauses, as in [i] = a, b' });
  }
  const clauses = parseClauses(tokens);
  const odd = clauses.find(({ index }) => (index.kind === 'tuple' ? index.items.length !== kind.rank : false));
  if (!odd) return { ...kind, bounds, clauses };
  throw new GatefoldError(`'${word.text}' takes ${counted(kind.rank, 'index', 'indices')}`, { span: odd.span });
}

/** An array literal, a comprehension or an accumulator. */
export function parseArray(tokens: Tokens, span: Span): Expression {
  reserveSectionWords(tokens);
  const sections: ArraySection[] = [];
  for (let kind = comprehensionKind(tokens.peek().key); kind; kind = comprehensionKind(tokens.peek().key)) {
    sections.push(parseSection(tokens, kind));
  }
  if (sections.length === 1 && !tokens.at('accumulate')) return { kind: 'array', sections, span };
  tokens.expect('accumulate', 'arrays with bounds of their own go together only in an accumulator');
  const operators = parseExpression(tokens);
  tokens.expect('of');
  return { kind: 'array', sections, accumulation: { operators, clauses: parseClauses(tokens) }, span };
}
