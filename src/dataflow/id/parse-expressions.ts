import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import { Type } from '../runtime/values.js';
import { parseBraces } from './parse-braces.js';
import { parseAssignment } from './parse-statements.js';
import type { Expression, Name } from './syntax.js';
import type { Token, Tokens } from './tokens.js';

/** Infix operators, loosest first. */
const LEVELS: readonly (readonly string[])[] = [
  ['or'],
  ['and'],
  ['==', '<>', '<', '<=', '>', '>='],
  ['++'],
  [':'],
  ['to', 'downto'],
  ['+', '-'],
  ['*', '/'],
  ['^'],
];
const LEVEL_OF: ReadonlyMap<string, number> = new Map(LEVELS.flatMap((keys, level) => keys.map((key) => [key, level])));

export function parseExpression(tokens: Tokens): Expression {
  return tupleFrom(tokens, parseItem(tokens));
}

/** An expression that has no comma outside brackets. */
export function parseItem(tokens: Tokens): Expression {
  return parseInfix(tokens, 0);
}

function tupleFrom(tokens: Tokens, first: Expression): Expression {
  if (!tokens.accept(',')) return first;
  const items = [first, ...tokens.separated([','], () => parseItem(tokens))];
  return { kind: 'tuple', items, span: tokens.since(first.span) };
}

function applied(name: Name, args: Expression[], span: Span): Expression {
  return { kind: 'apply', callee: { kind: 'name', name, span: name.span }, args, span };
}

function parseInfix(tokens: Tokens, loosest: number): Expression {
  return tokens.nested(() => {
    const start = tokens.peek().span;
    let left = parseUnary(tokens);
    for (;;) {
      tokens.splitArrow();
      const level = LEVEL_OF.get(tokens.peek().key);
      if (level === undefined || level < loosest) return left;
      left = parseRightSide(tokens, left, level, start);
    }
  });
}

function parseRightSide(tokens: Tokens, left: Expression, level: number, start: Span): Expression {
  const operator = tokens.take();
  const { key } = operator;
  const tighter = (): Expression => parseInfix(tokens, level + 1);
  if (key === ':') {
    const items = [left, ...tokens.separated([':'], tighter)];
    return { kind: 'cons', items: items.slice(0, -1), tail: items[items.length - 1], span: tokens.since(start) };
  }
  const right = key === '^' || key === '++' ? parseInfix(tokens, level) : tighter();
  if (key === 'to' || key === 'downto') {
    const step = tokens.accept('by') ? tighter() : undefined;
    return { kind: 'range', from: left, to: right, step, down: key === 'downto', span: tokens.since(start) };
  }
  if (key === 'and' || key === 'or') return { kind: key, left, right, span: tokens.since(start) };
  return applied(operator, [left, right], tokens.since(start));
}

function parseUnary(tokens: Tokens): Expression {
  if (tokens.at('if')) return parseConditional(tokens);
  if (!tokens.at('-')) return parseApplication(tokens);
  const minus = tokens.take();
  const operand = tokens.nested(() => parseUnary(tokens));
  const span = tokens.since(minus.span);
  if (operand.kind === 'literal' && [Type.int, Type.float].includes(operand.literal.type)) {
    return { kind: 'literal', literal: { ...operand.literal, value: 0 - operand.literal.value }, span };
  }
  return applied({ ...minus, key: 'unary -' }, [operand], span);
}

/** The second arm takes commas only if the first has, so that `if p then 1 else 2, 3` is a pair. */
function parseConditional(tokens: Tokens): Expression {
  const start = tokens.take().span;
  const test = parseExpression(tokens);
  tokens.expect('then');
  const first = parseItem(tokens);
  const commas = tokens.at(',');
  const whenTrue = armFrom(tokens, tupleFrom(tokens, first));
  if (tokens.at(';') && tokens.peek(1).key === 'else') tokens.take();
  const parseOther = commas ? parseExpression : parseItem;
  const whenFalse = tokens.accept('else') ? armFrom(tokens, parseOther(tokens)) : undefined;
  return { kind: 'if', test, whenTrue, whenFalse, span: tokens.since(start) };
}

/** An arm may be a store or a `next` binding, as though it stood in braces. */
function armFrom(tokens: Tokens, first: Expression): Expression {
  if (!tokens.at('=') || (first.kind !== 'index' && first.kind !== 'next')) return first;
  const statement = parseAssignment(tokens, first);
  return { kind: 'block', statements: [statement], span: statement.span };
}

export function startsAtom({ kind, key }: Token): boolean {
  return kind === 'name' || kind === 'number' || key === '(' || key === '{' || key === 'next';
}

function parseApplication(tokens: Tokens): Expression {
  const start = tokens.peek().span;
  const callee = parseIndexed(tokens);
  const args: Expression[] = [];
  while (startsAtom(tokens.peek())) args.push(parseIndexed(tokens));
  return args.length === 0 ? callee : { kind: 'apply', callee, args, span: tokens.since(start) };
}

export function parseIndices(tokens: Tokens): readonly Expression[] {
  tokens.expect('[');
  const index = parseExpression(tokens);
  tokens.expect(']');
  if (index.kind !== 'tuple') return [index];
  if (index.items.length === 2) return index.items;
  throw new GatefoldError('an array takes one index, and a matrix two', { span: index.span });
}

function parseIndexed(tokens: Tokens): Expression {
  const start = tokens.peek().span;
  let array = parseAtom(tokens);
  while (tokens.at('[', '!')) {
    const mutable = tokens.accept('!');
    array = { kind: 'index', array, indices: parseIndices(tokens), mutable, span: tokens.since(start) };
  }
  return array;
}

export function parseAtom(tokens: Tokens): Expression {
  const token = tokens.peek();
  const { span, key } = token;
  if (!startsAtom(token)) {
    throw tokens.unexpected('an expression', key === '[' ? 'a list is written 1 : 2 : Nil' : undefined);
  }
  if (key === '{') return parseBraces(tokens);
  tokens.take();
  if (key === '(') return parseBracketed(tokens, span);
  if (key === 'next') return nextOf(tokens.nested(() => parseAtom(tokens)));
  if (token.kind === 'number') return numberFrom(token);
  if (key === 'true' || key === 'false') {
    return { kind: 'literal', literal: { type: Type.bool, value: key === 'true' ? 1 : 0 }, span };
  }
  return { kind: 'name', name: token, span };
}

/** `next (a, b)` is `next a, next b`. */
function nextOf(operand: Expression): Expression {
  if (operand.kind === 'name') return { ...operand, kind: 'next' };
  if (operand.kind === 'tuple') return { ...operand, items: operand.items.map(nextOf) };
  throw new GatefoldError("'next' must be followed by a name", { span: operand.span });
}

function numberFrom({ text, span }: Token): Expression {
  const type = /^\d+$/.test(text) ? Type.int : Type.float;
  const value = Number(text);
  if (type === Type.int ? Number.isSafeInteger(value) : Number.isFinite(value)) {
    return { kind: 'literal', literal: { type, value }, span };
  }
  throw new GatefoldError('this number is too large to be held exactly', {
    span,
    hint: 'integers lie within ±(2^53 - 1), and floats within ±1.7e308',
  });
}

function parseBracketed(tokens: Tokens, start: Span): Expression {
  if (tokens.accept(')')) return { kind: 'literal', literal: { type: Type.void, value: 0 }, span: tokens.since(start) };
  const isSection = LEVEL_OF.has(tokens.peek().key) && tokens.peek(1).key === ')';
  const inner: Expression = isSection ? { kind: 'name', name: tokens.take(), span: start } : parseExpression(tokens);
  tokens.expect(')');
  return inner;
}
