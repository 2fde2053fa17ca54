import { GatefoldError } from '../../base/errors.js';
import type { Source } from '../../base/source.js';
import { arrayKindIn, MAX_FAMILY } from './array-words.js';
import { parseDeclaration } from './parse-declarations.js';
import { parseExpression } from './parse-expressions.js';
import { parseClauses, parseFunctionClause, skipPragma, toPattern } from './parse-patterns.js';
import { parseTypeof } from './parse-types.js';
import type { Expression, ParsedProgram, Statement } from './syntax.js';
import { CLOSERS, STATEMENT_ENDS, Tokens } from './tokens.js';

/** The expressions that may stand alone, for their effects. */
const EFFECTS: readonly Expression['kind'][] = ['if', 'loop', 'case', 'block', 'apply'];

/** An array comes from a word that gives its number of dimensions. */
function ranksIn(tokens: Tokens): number[] {
  const ranks = new Set([1, 2]);
  for (const { key, span } of tokens.names) {
    const { rank, count } = arrayKindIn(key) ?? { rank: 1, count: 1 };
    if (rank > MAX_FAMILY) throw new GatefoldError(`an array has at most ${MAX_FAMILY} dimensions`, { span });
    if (count > MAX_FAMILY) throw new GatefoldError(`at most ${MAX_FAMILY} arrays are made together`, { span });
    ranks.add(rank);
  }
  return [...ranks].sort((a, b) => a - b);
}

export function parseProgram(source: Source): ParsedProgram {
  const tokens = new Tokens(source);
  const ranks = ranksIn(tokens);
  const statements = parseStatements(tokens);
  if (tokens.peek().kind !== 'end') throw tokens.unexpected('a statement');
  return { statements, warnings: tokens.warnings, ranks, takes: tokens.has('!', '!!') };
}

export function parseStatements(tokens: Tokens, closers: readonly string[] = CLOSERS): Statement[] {
  const statements: Statement[] = [];
  while (!tokens.at(...closers)) {
    if (tokens.accept(';')) continue;
    if (tokens.at('---')) statements.push({ kind: 'barrier', span: tokens.take().span });
    else if (tokens.at('@')) skipPragma(tokens);
    else if (tokens.accept('typeof')) statements.push(...parseTypeof(tokens));
    else if (startsGroup(tokens)) statements.push(parseGroup(tokens));
    else {
      statements.push(parseDeclaration(tokens) ?? parseStatement(tokens));
      if (!tokens.at('---', ...STATEMENT_ENDS, ...closers)) throw tokens.unexpected("';'");
    }
  }
  return statements;
}

/** Brackets hold statements, and not an expression or a pattern, if they hold what only statements have. */
function startsGroup(tokens: Tokens): boolean {
  if (!tokens.at('(')) return false;
  for (const { key, ahead } of tokens.level(1)) {
    if (key === '---' || (key === ';' && tokens.peek(ahead + 1).key !== 'else')) return true;
    if (key === '=' && tokens.peek(1).key !== 'if') return true;
  }
  return false;
}

function parseGroup(tokens: Tokens): Statement {
  const { span } = tokens.take();
  const statements = tokens.nested(() => parseStatements(tokens, [')', ...CLOSERS]));
  tokens.expect(')');
  return { kind: 'group', statements, span };
}

function parseStatement(tokens: Tokens): Statement {
  if (tokens.accept('def', 'defsubst')) return parseDefinition(tokens);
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
  if (left.kind === 'index' || left.kind === 'field') return { kind: 'store', target: left, value, span };
  if (left.kind === 'name' && value.kind === 'fun')
    return { kind: 'def', name: left.name, clauses: value.clauses, span };
  return { kind: 'bind', pattern: toPattern(left, tokens.circulating), value, span };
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
