import { GatefoldError } from '../../base/errors.js';
import type { Source } from '../../base/source.js';
import { counted } from '../../base/text.js';
import { parseAtom, parseExpression, startsAtom } from './parse-expressions.js';
import type { Clause, Expression, Name, Pattern, Statement } from './syntax.js';
import { MAX_NESTING, Tokens } from './tokens.js';

const CLOSERS: readonly string[] = ['in', 'finally', '}', ''];
const DECLARATIONS: readonly string[] = ['def', 'defsubst', 'type', 'typeof'];
/** The expressions that may stand alone, for their effects. */
const EFFECTS: readonly Expression['kind'][] = ['if', 'loop', 'case', 'block', 'apply'];

export function parseProgram(source: Source): Statement[] {
  const tokens = new Tokens(source);
  const statements = parseStatements(tokens);
  if (tokens.peek().kind !== 'end') throw tokens.unexpected('a statement');
  return statements;
}

export function parseStatements(tokens: Tokens): Statement[] {
  const statements: Statement[] = [];
  while (!tokens.at(...CLOSERS)) {
    if (tokens.accept(';')) continue;
    if (tokens.at('---')) statements.push({ kind: 'barrier', span: tokens.take().span });
    else if (tokens.accept('typeof')) skipType(tokens);
    else {
      statements.push(parseStatement(tokens));
      if (!tokens.at(';', '---', ...CLOSERS, ...DECLARATIONS)) throw tokens.unexpected("';'");
    }
  }
  return statements;
}

function parseStatement(tokens: Tokens): Statement {
  if (tokens.accept('def', 'defsubst')) return parseDefinition(tokens);
  if (tokens.accept('type')) return parseType(tokens);
  if (startsConditionalBinding(tokens)) return parseConditionalBinding(tokens);
  const first = parseExpression(tokens);
  if (!tokens.at('=') && EFFECTS.includes(first.kind)) return { kind: 'effect', value: first, span: first.span };
  return parseAssignment(tokens, first);
}

function startsConditionalBinding(tokens: Tokens): boolean {
  if (!tokens.at('if')) return false;
  let ahead = 0;
  // The test may hold conditionals of its own.
  for (let open = 1; open > 0 && tokens.peek(++ahead).kind !== 'end'; ) {
    if (tokens.peek(ahead).key === 'if') open++;
    if (tokens.peek(ahead).key === 'then') open--;
  }
  do ahead++;
  while (tokens.peek(ahead).kind === 'name' || [',', '(', ')'].includes(tokens.peek(ahead).key));
  return tokens.peek(ahead).key === '=';
}

/** `if p then x = a else x = b` is `x = if p then a else b`. */
function parseConditionalBinding(tokens: Tokens): Statement {
  const targets: Expression[] = [];
  const arm = (): Expression => {
    if (!tokens.accept('if')) {
      targets.push(parseExpression(tokens));
      tokens.expect('=');
      return parseExpression(tokens);
    }
    const test = parseExpression(tokens);
    tokens.expect('then');
    const whenTrue = tokens.nested(arm);
    tokens.expect('else', 'a name that one arm binds must be bound by the other');
    return { kind: 'if', test, whenTrue, whenFalse: tokens.nested(arm), span: test.span };
  };
  const value = arm();
  const spelling = ({ span }: Expression): string =>
    span.source.text.slice(span.start, span.end).replace(/\s/g, '').toLowerCase();
  const odd = targets.find((target) => spelling(target) !== spelling(targets[0]));
  if (odd) throw new GatefoldError('every arm must bind the same names', { span: odd.span });
  return { kind: 'bind', pattern: toPattern(targets[0]), value, span: targets[0].span };
}

/** The rest of a statement whose left side has been read as an expression. */
export function parseAssignment(tokens: Tokens, left: Expression): Statement {
  tokens.expect('=', "a block gives its value after 'in'");
  const value = parseExpression(tokens);
  const { span } = left;
  if (left.kind === 'index') return { kind: 'store', target: left, value, span };
  if (left.kind === 'name' && value.kind === 'fun')
    return { kind: 'def', name: left.name, clauses: value.clauses, span };
  return { kind: 'bind', pattern: toPattern(left, tokens.circulating), value, span };
}

/** Patterns are read as expressions. `next x` is one only where there is a list to which to add its name. */
export function toPattern(expression: Expression, circulating?: Name[]): Pattern {
  const { span } = expression;
  const convert = (item: Expression): Pattern => toPattern(item, circulating);
  switch (expression.kind) {
    case 'literal':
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
      if (expression.kind === 'apply' && callee?.kind === 'name' && /^\p{L}/u.test(callee.name.text)) {
        return { kind: 'named', name: callee.name, items: expression.args.map(convert), span };
      }
      throw new GatefoldError('this is not a pattern', {
        span,
        hint: 'a pattern is made of names, constants, constructors, colons and commas',
      });
    }
  }
}

/** Clauses between bars, which must all have as many patterns. */
export function parseClauses(tokens: Tokens, parseClause: () => Clause): Clause[] {
  const clauses = tokens.separated(['|'], parseClause);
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
  while (startsAtom(tokens.peek())) patterns.push(toPattern(parseAtom(tokens)));
  tokens.expect('=', 'a pattern of several parts needs brackets here');
  return { patterns, body: tokens.collecting(undefined, () => parseExpression(tokens)) };
}

function parseDefinition(tokens: Tokens): Statement {
  if (tokens.peek(1).key === '=') {
    const name = tokens.name();
    return parseAssignment(tokens, { kind: 'name', name, span: name.span });
  }
  const name = tokens.peek();
  const clauses = parseClauses(tokens, () => {
    const repeated = tokens.name();
    if (repeated.key === name.key) return parseFunctionClause(tokens);
    throw new GatefoldError(`every clause of '${name.text}' must start with its name`, { span: repeated.span });
  });
  return { kind: 'def', name, clauses, span: name.span };
}

/** Types are checked as the program runs, so a declaration only gives each constructor's number of fields. */
function parseType(tokens: Tokens): Statement {
  const name = tokens.name();
  countTypeAtoms(tokens);
  tokens.expect('=');
  tokens.accept('|');
  const constructors = tokens.separated(['|'], () => ({ name: tokens.name(), arity: countTypeAtoms(tokens) }));
  return { kind: 'type', name, constructors, span: name.span };
}

/** Passes over names, type variables such as `*0`, and bracketed types. */
function countTypeAtoms(tokens: Tokens): number {
  for (let count = 0; ; count++) {
    if (tokens.accept('(')) {
      skipType(tokens);
      tokens.expect(')');
    } else if (tokens.accept('*') || tokens.peek().kind === 'name') tokens.take();
    else return count;
  }
}

function skipType(tokens: Tokens): void {
  for (let depth = 0; !tokens.at(';', ...CLOSERS, ...DECLARATIONS) && (depth > 0 || !tokens.at(')')); tokens.take()) {
    if (tokens.at('(')) depth++;
    if (tokens.at(')')) depth--;
  }
}
