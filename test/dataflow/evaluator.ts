// A sequential evaluator of Id's syntax tree. It shares only the parser and the prelude's text with the product:
// no graphs, tokens, frames or loop bounds, and arithmetic of its own, on BigInt for integers.
import { parseProgram } from '../../src/dataflow/id/parse-statements.js';
import { PRELUDE, SYNONYMS } from '../../src/dataflow/id/prelude.js';
import { Type } from '../../src/dataflow/runtime/values.js';
import { Cell, known, Scheduler } from './evaluator-cells.js';
import { cons, equal, fromJson, makeArray, NIL, PRIMITIVES, primitive, toJson, tuple } from './evaluator-values.js';

const constant = ({ type, value }) =>
  type === Type.int ? BigInt(value) : type === Type.bool ? value === 1 : type === Type.void ? null : value;

function truth(value) {
  if (typeof value !== 'boolean') throw new Error('type error');
  return value;
}

const variables = (pattern, env) =>
  pattern.kind === 'named' && pattern.items.length === 0 && !env[`constructor ${pattern.name.key}`]
    ? [pattern.name.key]
    : (pattern.items ?? []).flatMap((item) => variables(item, env));

/** Starts an expression as a task of its own, and gives the cell that will hold its value. */
function spawn(expression, env, group) {
  if (expression.kind === 'name') return env[expression.name.key];
  return group.start(evaluate(expression, env, group));
}

/** Binds a pattern's variables in `env`. Tuples are taken apart only when their parts are needed. */
function* match(pattern, cell, env, group) {
  if (pattern.kind === 'literal')
    return pattern.literal.type === Type.void || equal(constant(pattern.literal), yield cell);
  if (pattern.kind === 'next') {
    env[`assign ${pattern.name.key}`](cell);
    return true;
  }
  const name = pattern.kind === 'named' && env[`constructor ${pattern.name.key}`];
  if (pattern.kind === 'named' && !name) {
    env[pattern.name.key] = cell;
    return true;
  }
  if (name && (yield cell).name !== name) return false;
  for (const [i, item] of pattern.items.entries()) {
    const part = function* () {
      return yield (yield cell).fields[i];
    };
    if (!(yield* match(item, group.start(part()), env, group))) return false;
  }
  return true;
}

function* firstMatch(clauses, cells, outer, group) {
  next: for (const { patterns, body } of clauses) {
    const env = Object.create(outer);
    for (const [i, pattern] of patterns.entries()) if (!(yield* match(pattern, cells[i], env, group))) continue next;
    return yield* evaluate(body, env, group);
  }
  throw new Error('no pattern matches');
}

const closure = (clauses, env) => ({
  arity: clauses[0].patterns.length,
  given: [],
  call: (cells, group) => firstMatch(clauses, cells, env, group),
});

function* apply(callee, cells, group) {
  let value = callee;
  for (const cell of cells) {
    const given = [...value.given, cell];
    value = given.length < value.arity ? { ...value, given } : yield group.start(value.call(given, group));
  }
  return value;
}

function declareConstructor(env, key, name, arity) {
  env[`constructor ${key}`] = name;
  env[key] = known(arity === 0 ? { name, fields: [] } : primitive(arity, (...fields) => ({ name, fields }), false));
}

function* perform(statement, env, group) {
  if (statement.kind === 'effect') yield* evaluate(statement.value, env, group);
  if (statement.kind === 'store') {
    const value = spawn(statement.value, env, group);
    (yield* element(statement.target, env, group)).fill(yield value);
  }
  if (statement.kind === 'bind') {
    const found = Object.create(env);
    if (!(yield* match(statement.pattern, spawn(statement.value, env, group), found, group)))
      throw new Error('no pattern matches');
    for (const key of Object.keys(found)) if (key !== '_') group.copy(found[key], env[key]);
  }
}

/** Starts the statements, each stretch once the one before it has ended. */
function* block(statements, env, group) {
  for (const { constructors = [] } of statements) {
    for (const { name, arity } of constructors) declareConstructor(env, name.key, name.text, arity);
  }
  for (const statement of statements) {
    if (statement.kind === 'def') env[statement.name.key] = known(closure(statement.clauses, env));
    if (statement.kind === 'bind') for (const key of variables(statement.pattern, env)) env[key] = new Cell();
  }
  let stretch = group.inner();
  for (const statement of statements) {
    if (statement.kind !== 'barrier') stretch.start(perform(statement, env, stretch));
    else {
      yield stretch.close();
      stretch = group.inner();
    }
  }
  stretch.close();
}

function* element({ array, indices }, env, group) {
  const [target, ...subscripts] = [array, ...indices].map((part) => spawn(part, env, group));
  const values = [];
  for (const subscript of subscripts) values.push(yield subscript);
  return (yield target).at(values);
}

function* forEach([generator, ...rest], outer, group, visit) {
  if (!generator) return visit(outer);
  next: for (
    let list = yield spawn(generator.source, outer, group);
    list.name === 'Cons';
    list = yield list.fields[1]
  ) {
    const env = Object.create(outer);
    if (!(yield* match(generator.pattern, list.fields[0], env, group))) continue;
    for (const { test, keep } of generator.filters) if (truth(yield spawn(test, env, group)) !== keep) continue next;
    yield* forEach(rest, env, group, visit);
  }
}

/** Which `next` values an iteration binds is known only once it has chosen its arms, so the rest are settled last. */
function iteration({ body, circulating }, current, env, group) {
  const following = {};
  for (const { key } of circulating) {
    const cell = new Cell();
    let assigned = false;
    following[key] = env[`next ${key}`] = cell;
    env[`assign ${key}`] = (value) => {
      assigned = true;
      group.copy(value, cell);
    };
    const direct = body.some(
      (statement) =>
        statement.kind === 'bind' && statement.pattern.name?.key === key && statement.pattern.kind === 'next',
    );
    if (!direct) group.otherwise(() => assigned || env[`assign ${key}`](current[key]));
  }
  group.start(block(body, Object.create(env), group));
  return following;
}

function* loop(expression, outer, group) {
  const { head, limit, circulating, result } = expression;
  let current = Object.fromEntries(circulating.map(({ key }) => [key, outer[key]]));
  let list = head.kind === 'for' && spawn(head.generator.source, outer, group);
  for (;;) {
    const env = Object.assign(Object.create(outer), current);
    if (!(list ? (yield list).name === 'Cons' : truth(yield spawn(head.test, env, group)))) {
      return result ? yield spawn(result, env, group) : null;
    }
    const round = group.inner();
    if (list) {
      const [item, rest] = (yield list).fields;
      yield* match(head.generator.pattern, item, env, round);
      list = rest;
    }
    current = iteration(expression, current, env, round);
    const ended = round.close();
    if (limit === 'sequential') yield ended;
  }
}

function* range({ from, to, step, down }, env, group) {
  const [first, last] = [yield spawn(from, env, group), yield spawn(to, env, group)];
  const given = step ? yield spawn(step, env, group) : 1n;
  const stride = down && given > 0 ? -given : given;
  const items = [];
  for (let item = first; stride > 0 ? item <= last : item >= last; item += stride) items.push(known(item));
  return items.reduceRight((tail, head) => cons(head, known(tail)), NIL);
}

function* comprehension(expression, env, group) {
  if (expression.kind === 'list') {
    const start = new Cell();
    let end = start;
    const extend = function* () {
      yield* forEach(expression.generators, env, group, (inner) => {
        const rest = new Cell();
        end.fill(cons(spawn(expression.element, inner, group), rest));
        end = rest;
      });
      end.fill(NIL);
    };
    group.start(extend());
    return yield start;
  }
  const array = yield* makeArray(expression.rank, spawn(expression.bounds, env, group));
  for (const { indices, value, generators } of expression.clauses) {
    const target = { array: { kind: 'name', name: { key: 'this array' } }, indices };
    const visit = (inner) => group.start(perform({ kind: 'store', target, value }, inner, group));
    group.start(forEach(generators, Object.assign(Object.create(env), { 'this array': known(array) }), group, visit));
  }
  return array;
}

/** A coroutine that yields each cell whose value it needs. */
function* evaluate(expression, env, group) {
  const started = (parts) => parts.map((part) => spawn(part, env, group));
  const inline = (part) => evaluate(part, env, group);
  switch (expression.kind) {
    case 'literal':
      return constant(expression.literal);
    case 'name':
      return yield env[expression.name.key];
    case 'next':
      return yield env[`next ${expression.name.key}`];
    case 'apply': {
      const args = started(expression.args);
      return yield* apply(yield* inline(expression.callee), args, group);
    }
    case 'and':
      return truth(yield* inline(expression.left)) && truth(yield* inline(expression.right));
    case 'or':
      return truth(yield* inline(expression.left)) || truth(yield* inline(expression.right));
    case 'tuple':
      return tuple(...started(expression.items));
    case 'cons':
      return yield started(expression.items).reduceRight(
        (tail, head) => known(cons(head, tail)),
        spawn(expression.tail, env, group),
      );
    case 'range':
      return yield* range(expression, env, group);
    case 'index': {
      const cell = yield* element(expression, env, group);
      return yield expression.mutable ? cell.take() : cell;
    }
    case 'if': {
      const arm = truth(yield* inline(expression.test)) ? expression.whenTrue : expression.whenFalse;
      return arm ? yield* inline(arm) : null;
    }
    case 'block': {
      const inner = Object.create(env);
      yield* block(expression.statements, inner, group);
      return expression.result ? yield* evaluate(expression.result, inner, group) : null;
    }
    case 'fun':
      return closure(expression.clauses, env);
    case 'case':
      return yield* firstMatch(expression.clauses, started([expression.subject]), env, group);
    case 'loop':
      return yield* loop(expression, env, group);
    default:
      return yield* comprehension(expression, env, group);
  }
}

/** What `main` gives for these arguments, as JSON. Throws on any error of the program. */
export function evaluateId(text: string, args = []) {
  const scheduler = new Scheduler();
  const group = scheduler.root;
  const standard = Object.create(null);
  for (const [key, value] of Object.entries(PRIMITIVES)) standard[key] = known(value);
  declareConstructor(standard, 'nil', 'Nil', 0);
  declareConstructor(standard, ':', 'Cons', 2);
  declareConstructor(standard, 'cons', 'Cons', 2);
  const program = function* () {
    yield* block(parseProgram({ name: 'prelude', text: PRELUDE }), standard, group);
    for (const [key, original] of SYNONYMS) standard[key] = standard[original];
    const env = Object.create(standard);
    yield* block(parseProgram({ name: 'program', text }), env, group);
    return yield* apply(yield env.main, args.map(fromJson), group);
  };
  const result = group.start(program());
  scheduler.run();
  return toJson(result);
}
