import { GatefoldError } from '../../base/errors.js';
import { counted } from '../../base/text.js';
import { parseAtom, parseExpression, startsAtom } from './parse-expressions.js';
import type { Clause, Expression, Name, Pattern } from './syntax.js';
import { MAX_NESTING, type Tokens } from './tokens.js';

/** Patterns are read as expressions. `next x` is one only where there is a list to which to add its name. */
export function toPattern(expression: Expression, circulating?: Name[]): Pattern {
  const { span } = expression;
  const convert = (item: Expression): Pattern => toPattern(item, circulating);
  switch (expression.kind) {
    case 'literal':
    case 'text':
    case 'taken':
      return expression;
    case 'name':
      return { kind: 'named', name: expression.name, items: [], span };
    case 'tuple':
      return { kind: 'tuple', items: expression.items.map(convert), span };
    case 'next':
      if (!circulating) throw new GatefoldError("'next' binds a name only in the body of a loop", { span });
      circulating.push(expression.name);
      return expression;
    case 'cons':
      return expression.items.reduceRight(
        (tail: Pattern, head) => ({
          kind: 'named',
          name: { key: ':', text: ':', span },
          items: [convert(head), tail],
          span,
        }),
        convert(expression.tail),
      );
    default: {
      const callee = expression.kind === 'apply' ? expression.callee : undefined;
      if (expression.kind === 'apply' && callee?.kind === 'name' && /^[\p{L}\p{N}]/u.test(callee.name.text)) {
        return { kind: 'named', name: callee.name, items: expression.args.map(convert), span };
      }
      throw new GatefoldError('this is not a pattern', {
        span,
        hint: 'a pattern is made of names, constants, constructors, colons and commas',
      });
    }
  }
}

/** Clauses between bars, which must all have as many patterns. The last may be marked `..`, as the catch-all. */
export function parseClauses(tokens: Tokens, parseClause: () => Clause): Clause[] {
  const clauses = tokens.separated(['|'], () => {
    const { span } = tokens.peek();
    const catchAll = tokens.accept('..');
    const clause = parseClause();
    if (catchAll && tokens.at('|')) throw new GatefoldError('the catch-all clause must be the last', { span });
    return clause;
  });
  if (clauses.length > MAX_NESTING) {
    throw new GatefoldError(`more than ${MAX_NESTING} clauses`, { span: clauses[MAX_NESTING].body.span });
  }
  const arity = clauses[0].patterns.length;
  const odd = clauses.find(({ patterns }) => patterns.length !== arity);
  if (!odd) return clauses;
  throw new GatefoldError(`this clause has ${counted(odd.patterns.length, 'parameter')}, and the first has ${arity}`, {
    span: odd.patterns[0].span,
  });
}

export function parseFunctionClause(tokens: Tokens): Clause {
  const patterns = [toPattern(parseAtom(tokens))];
  const atPragmas = (): boolean => tokens.at('{') && tokens.peek(1).key === '@';
  while (startsAtom(tokens.peek()) && !atPragmas()) patterns.push(toPattern(parseAtom(tokens)));
  if (tokens.accept('{')) {
    do skipPragma(tokens);
    while (tokens.accept(';') && !tokens.at('}'));
    tokens.expect('}');
  }
  tokens.expect('=', 'a pattern of several parts needs brackets here');
  return { patterns, body: tokens.collecting(undefined, () => parseExpression(tokens)) };
}

const PRAGMAS: readonly string[] = ['inlinable', 'inlineable', 'peel', 'unroll'];

/** Passes over a pragma. These are advice to a compiler, and never change a result. */
export function skipPragma(tokens: Tokens): void {
  tokens.expect('@');
  const { key, text, span } = tokens.name();
  if (!PRAGMAS.includes(key)) {
    throw new GatefoldError(`the pragma '@${text}' is not supported`, {
      span,
      hint: 'the pragmas are @inlinable, @peel and @unroll',
    });
  }
  if (key.startsWith('inlin') || tokens.accept('completely')) return;
  if (!/^\d+$/.test(tokens.peek().key)) throw tokens.unexpected('a number of iterations');
  tokens.take();
}
