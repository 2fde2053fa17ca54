// A sequential evaluator of Id's syntax tree. It shares only the parser and the library's text with the product:
// no types, graphs, tokens, frames or loop bounds, and arithmetic of its own, on BigInt for integers.
import { parseProgram } from '../../src/dataflow/id/parse-statements.js';
import { Type } from '../../src/dataflow/runtime/values.js';
import { Cell, known, Scheduler } from './evaluator-cells.js';
import { standardEnvironment } from './evaluator-library.js';
import {
  cons,
  equal,
  fromJson,
  makeArray,
  NIL,
  partsOf,
  primitive,
  textual,
  toJson,
  tuple,
} from './evaluator-values.js';

function constant({ literal, sort, text }) {
  if (sort) return textual(sort, text);
  const { type, value } = literal;
  if (type === Type.char) return textual('char', String.fromCodePoint(value));
  return type === Type.int ? BigInt(value) : type === Type.bool ? value === 1 : type === Type.void ? null : value;
}

function truth(value) {
  if (typeof value !== 'boolean') throw new Error('type error');
  return value;
}

const variables = (pattern, env) =>
  pattern.kind === 'taken' ||
  (pattern.kind === 'named' && pattern.items.length === 0 && !env[`constructor ${pattern.name.key}`])
    ? [pattern.name.key]
    : (pattern.items ?? []).flatMap((item) => variables(item, env));

const HOLE = new Cell();

/** Starts an expression as a task of its own, and gives the cell that will hold its value. */
function spawn(expression, env, group) {
  if (expression.kind === 'name') return expression.name.key === '_' ? HOLE : env[expression.name.key];
  return group.start(evaluate(expression, env, group));
}

/** Binds a pattern's variables in `env`. Tuples are taken apart only when their parts are needed. */
function* match(pattern, cell, env, group) {
  const takes = [];
  if (!(yield* fits(pattern, cell, env, group, takes))) return false;
  for (const take of takes) take();
  return true;
}

function* fits(pattern, cell, env, group, takes) {
  if (pattern.kind === 'literal' || pattern.kind === 'text')
    return pattern.literal?.type === Type.void || equal(constant(pattern), yield cell);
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
      return yield* read((yield cell).fields[i], item.access ?? 'read');
    };
    if (item.kind === 'taken') takes.push(() => Object.assign(env, { [item.name.key]: group.start(part()) }));
    else if (item.name?.key !== '_' && !(yield* fits(item, group.start(part()), env, group, takes))) return false;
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

/** An I-field or an M-field is a cell of the object's own. */
function build(name, declared, cells, group, labels?) {
  const fields = declared.map(({ semantics }, i) => {
    if (semantics === 'functional') return cells[i];
    const own = new Cell();
    if (cells[i] && cells[i] !== HOLE) group.copy(cells[i], own);
    return own;
  });
  return { name, fields, labels };
}

function declareConstructor(env, { name: { key, text: name }, fields }, isRecord = false) {
  for (const [position, field] of fields.entries()) env[`field ${field.name.key}`] = { name, position, fields };
  if (isRecord) return;
  env[`constructor ${key}`] = name;
  env[`${key}?`] = known(primitive(1, (object) => object.name === name));
  const call = function* (cells, group) {
    yield known(null);
    return build(name, fields, cells, group);
  };
  env[key] = known(fields.length === 0 ? { name, fields } : { arity: fields.length, given: [], call });
}

function* read(cell, access) {
  const value = yield access === 'read' ? cell : cell.take();
  if (access === 'examine') cell.fill(value);
  return value;
}

/** The cell that a selection names. */
function* slot(selection, env, group) {
  if (selection.kind === 'index') {
    const index = spawn(selection.index, env, group);
    return yield* (yield spawn(selection.array, env, group)).at(index);
  }
  const { name, position } = env[`field ${selection.name.key}`];
  const object = yield spawn(selection.object, env, group);
  if (object.name !== name) throw new Error('another constructor');
  return object.fields[position];
}

function* perform(statement, env, group) {
  if (statement.kind === 'effect') yield* evaluate(statement.value, env, group);
  if (statement.kind === 'group') yield* sequence(statement.statements, env, group);
  if (statement.kind === 'store') {
    const value = spawn(statement.value, env, group);
    const cell = yield* slot(statement.target, env, group);
    yield value;
    if (statement.target.access === 'examine') yield cell.take();
    cell.fill(value.value);
  }
  if (statement.kind === 'bind') {
    const found = Object.create(env);
    const value = spawn(statement.value, env, group);
    if (!(yield* match(statement.pattern, value, found, group))) throw new Error('no pattern matches');
    for (const key of Object.keys(found)) group.copy(found[key], key === '_' ? new Cell() : env[key]);
  }
}

/** Starts the statements, each stretch once the one before it has ended. */
function* sequence(statements, env, group) {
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

const flattened = (statements) =>
  statements.flatMap((item) => (item.kind === 'group' ? flattened(item.statements) : item));

function* block(grouped, env, group) {
  const statements = flattened(grouped);
  for (const { constructors = [], isRecord } of statements) {
    for (const declared of constructors) declareConstructor(env, declared, isRecord);
  }
  for (const statement of statements) {
    if (statement.kind === 'def') env[statement.name.key] = known(closure(statement.clauses, env));
    if (statement.kind === 'bind') for (const key of variables(statement.pattern, env)) env[key] = new Cell();
  }
  for (const statement of statements.filter(({ kind }) => kind === 'abstype')) {
    const inner = Object.create(env);
    yield* block(statement.statements, inner, group);
    for (const { name } of statement.signatures) env[name.key] = inner[name.key];
  }
  yield* sequence(grouped, env, group);
}

function* forEach([generator, ...rest], outer, group, visit) {
  if (!generator) return visit(outer);
  const source = spawn(generator.source, outer, group);
  next: for (
    let list = generator.binds ? cons(source, known(NIL)) : yield source;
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
  // A block ends as soon as it has passed its last barrier.
  return [following, group.start(block(body, Object.create(env), group))];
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
    const [following, passed] = iteration(expression, current, env, round);
    current = following;
    const ended = round.close();
    yield passed;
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

function* listOf(expression, env, group) {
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

/** Runs `update(k, index, value)` for each of `count` arrays, in every environment of every clause. */
function forEachClause(clauses, count, env, group, update) {
  for (const { index, value, generators } of clauses) {
    const visit = function* (inner) {
      const [indices, values] = [index, value].map((part) => spawn(part, inner, group));
      for (const [k, part] of (yield* partsOf(values, count)).entries()) group.start(update(k, indices, part));
    };
    group.start(forEach(generators, env, group, (inner) => group.start(visit(inner))));
  }
}

function* arraysOf({ sections, accumulation }, env, outer) {
  const group = outer.inner();
  const all = [];
  for (const { count, rank, bounds, clauses, elements } of sections) {
    const limits = spawn(bounds, env, group);
    const arrays = [];
    while (arrays.length < count) arrays.push(yield* makeArray(rank, limits));
    all.push(...arrays);
    const cells = arrays[0].cells.flat(rank);
    if (elements && elements.length !== cells.length) throw new Error('the literal does not fit its bounds');
    for (const [i, element] of (elements ?? []).entries()) group.copy(spawn(element, env, group), cells[i]);
    forEachClause(clauses, count, env, group, function* (k, index, value) {
      (yield* arrays[k].at(index)).fill(yield value);
    });
  }
  if (accumulation) {
    const operators = yield* partsOf(spawn(accumulation.operators, env, group), all.length);
    forEachClause(accumulation.clauses, all.length, env, group, function* (k, indices, value) {
      const cell = yield* all[k].at((yield* partsOf(indices, all.length))[k]);
      const old = known(yield cell.take());
      cell.fill(yield* apply(yield operators[k], [old, value], group));
    });
  }
  const ended = group.close();
  if (accumulation) yield ended;
  return all.length === 1 ? all[0] : tuple(...all.map(known));
}

function recordOf({ fields: given }, env, group) {
  const { name, fields } = env[`field ${given[0].name.key}`];
  const cells = fields.map((field) => given.find((entry) => entry.name.key === field.name.key));
  const labels = fields.map((field) => field.name.text);
  return build(
    name,
    fields,
    cells.map((entry) => entry && spawn(entry.value, env, group)),
    group,
    labels,
  );
}

/** A coroutine that yields each cell whose value it needs. */
function* evaluate(expression, env, group) {
  const started = (parts) => parts.map((part) => spawn(part, env, group));
  const inline = (part) => evaluate(part, env, group);
  switch (expression.kind) {
    case 'literal':
    case 'text':
      return constant(expression);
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
    case 'index':
    case 'field':
      return yield* read(yield* slot(expression, env, group), expression.access);
    case 'record':
      return recordOf(expression, env, group);
    case 'delay': {
      let result: Cell | undefined;
      return { force: () => (result ??= spawn(expression.body, env, group.scheduler.root)) };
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
    case 'list':
      return yield* listOf(expression, env, group);
    default:
      return yield* arraysOf(expression, env, group);
  }
}

/** What `main` gives for these arguments, as JSON. Throws on any error of the program. */
export function evaluateId(text: string, args = []) {
  const scheduler = new Scheduler();
  const group = scheduler.root;
  const standard = standardEnvironment(closure, apply);
  const [lists] = parseProgram({ name: 'lists', text: 'type list *0 = Nil | Cons *0 (list *0)' }).statements;
  for (const declared of lists.constructors) declareConstructor(standard, declared);
  standard['constructor :'] = 'Cons';
  const program = function* () {
    const env = Object.create(standard);
    yield* block(parseProgram({ name: 'program', text }).statements, env, group);
    return yield* apply(yield env.main, args.map(fromJson), group);
  };
  const result = group.start(program());
  scheduler.run();
  return toJson(result);
}
