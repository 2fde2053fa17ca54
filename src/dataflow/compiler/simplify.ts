import { Alu } from '../runtime/alu.js';
import { Fault } from '../runtime/fault.js';
import { Heap } from '../runtime/heap.js';
import { Memory } from '../runtime/memory.js';
import { allocates, isArithmetic, Operator } from '../runtime/operators.js';
import { MAX_FIELDS, type Shape, Type } from '../runtime/values.js';
import { knot } from './emitter.js';
import {
  allSteps,
  type Body,
  copyBody,
  definedBy,
  hasEffects,
  literal,
  mentionedBy,
  newStep,
  type Routine,
  type Step,
  type Value,
  VOID,
} from './ir.js';
import { inDependenceOrder } from './order.js';
import { prune } from './prune.js';

const MAX_INLINED_STEPS = 24;
/** Self-application would otherwise unfold for ever. */
const MAX_INLINING_DEPTH = 4;

/** The number of dimensions that an allocation is sure to have. */
const RANKS: ReadonlyMap<Operator, number> = new Map([
  [Operator.array, 1],
  [Operator.marray, 1],
  [Operator.matrix, 2],
  [Operator.mmatrix, 2],
]);

/** The pure steps of a body and of the conditionals around it, by what they compute. */
interface Available {
  readonly steps: Map<string, Value>;
  readonly outer?: Available;
}

/** The body being rebuilt. */
interface Place {
  readonly kept: Step[];
  readonly available: Available;
  readonly depth: number;
}

/** Folds constants, shares common subexpressions, inlines small routines, and sees through tuples and closures. */
class Simplifier {
  private readonly alu: Alu;
  private readonly definers: Map<Value, Step> = new Map();
  private readonly numbers: Map<Value, number> = new Map();
  private readonly finished: Set<Routine> = new Set();
  private readonly inlinable: Set<Routine> = new Set();

  constructor(shapes: readonly Shape[]) {
    this.alu = new Alu(new Heap(new Memory(), shapes, 1));
  }

  routine(routine: Routine): void {
    this.body(routine.body, undefined, 0);
    prune(routine);
    const recursive = mentionedBy(routine).some((other) => !this.finished.has(other));
    // However large `main` is, the entry would gain nothing by calling it.
    const worthwhile = routine.name.toLowerCase() === 'main' || allSteps(routine.body).length <= MAX_INLINED_STEPS;
    if (worthwhile && !recursive) this.inlinable.add(routine);
    this.finished.add(routine);
  }

  private body(body: Body, outer: Available | undefined, depth: number): void {
    const place: Place = { kept: [], available: { steps: new Map(), outer }, depth };
    for (const step of inDependenceOrder(body.steps)) this.step(step, place);
    body.steps = place.kept;
  }

  private step(step: Step, place: Place): void {
    step.args = step.args.map((arg) => arg.resolved);
    if (step.after?.resolved.literal) step.after = undefined;
    if (this.rewrite(step, place)) return;
    const known = this.knownResult(step) ?? this.earlierResult(step, place.available);
    if (known && step.outs[0].become(known)) return;
    // A loop starts afresh, since a shared value would have to be carried into it.
    const outer = step.op.kind === 'loop' ? undefined : place.available;
    for (const body of step.bodies) this.body(body, outer, place.depth);
    this.definers.set(step.outs[0], step);
    place.kept.push(step);
  }

  /** Replaces a step by others, if it can. */
  private rewrite(step: Step, place: Place): boolean {
    const { op, args } = step;
    if (op.kind === 'if' && args[0].literal?.type === Type.bool) {
      this.splice(step, step.bodies[args[0].literal.value ? 0 : 1], place);
      return true;
    }
    if (op.kind === 'call' && this.inlinable.has(op.routine) && place.depth < MAX_INLINING_DEPTH) {
      for (const [i, arg] of args.entries()) if (!arg.literal) arg.name ??= op.routine.params[i].name;
      const copy = copyBody(op.routine.body, new Map(op.routine.params.map((param, i) => [param, args[i]])));
      this.splice(step, copy, { ...place, depth: place.depth + 1 });
      return true;
    }
    const closure = op.kind === 'apply' ? this.definers.get(args[0]) : undefined;
    if (closure?.op.kind !== 'closure') return false;
    const { routine } = closure.op;
    const given = [...closure.args, args[1]];
    if (given.length === routine.params.length)
      this.step({ ...step, op: { kind: 'call', routine }, args: given }, place);
    else {
      step.done?.become(VOID);
      this.step(newStep(closure.op, given, step.span, { outs: step.outs }), place);
    }
    return true;
  }

  /** Puts the steps of a body in the place of the call or conditional that would have run them. */
  private splice({ outs, after, done, span }: Step, { steps, results }: Body, place: Place): void {
    for (const step of steps) if (hasEffects(step.op)) step.after ??= after;
    // A barrier inside the body must not open before the one outside it.
    for (const step of steps) if (after && step.op.kind === 'join') step.args = [...step.args, after];
    const knots = outs.filter((out, i) => !out.become(results[i])).map((out) => knot(out, span));
    const ended = done ? [newStep({ kind: 'join' }, steps.flatMap(definedBy), span, { outs: [done] })] : [];
    for (const step of [...inDependenceOrder(steps), ...knots, ...ended]) this.step(step, place);
  }

  private knownResult(step: Step): Value | undefined {
    const { op, args } = step;
    if (op.kind === 'operator') return this.folded(op.operator, args);
    if (op.kind === 'gate') return args[1].literal ? args[0] : undefined;
    if (op.kind === 'join') return args.every((arg) => arg.literal) ? VOID : undefined;
    const maker = op.kind === 'select' ? this.definers.get(args[0]) : undefined;
    if (maker?.op.kind !== 'make') return undefined;
    return maker.args[(args[1].literal?.value ?? -1) - maker.op.shape * MAX_FIELDS];
  }

  private folded(operator: Operator, args: readonly Value[]): Value | undefined {
    const [a, b = a] = args;
    const maker = this.definers.get(a)?.op;
    const rank = operator === Operator.rank && maker?.kind === 'operator' ? RANKS.get(maker.operator) : undefined;
    if (rank) return literal(Type.int, rank);
    const neutral = operator === Operator.and ? 1 : operator === Operator.or ? 0 : undefined;
    if (b.literal?.type === Type.bool && b.literal.value === neutral && this.isBoolean(a)) return a;
    if (!a.literal || !b.literal || !(isArithmetic(operator) || operator === Operator.is)) return undefined;
    try {
      const value = this.alu.apply(operator, a.literal.type, a.literal.value, b.literal.type, b.literal.value);
      return literal(this.alu.type, value);
    } catch (error) {
      // It is the program's error only if this step ever runs.
      if (error instanceof Fault) return undefined;
      throw error;
    }
  }

  private isBoolean(value: Value): boolean {
    const op = this.definers.get(value)?.op;
    if (op?.kind !== 'operator') return false;
    const within = (first: Operator, last: Operator): boolean => op.operator >= first && op.operator <= last;
    return within(Operator.lt, Operator.ge) || within(Operator.eq, Operator.not) || op.operator === Operator.is;
  }

  /** The same computation made earlier. If there is none, this one is noted for later steps. */
  private earlierResult({ op, args, outs }: Step, available: Available): Value | undefined {
    const pure = op.kind === 'operator' ? !allocates(op.operator) : op.kind === 'select' || op.kind === 'fetch';
    if (!pure) return undefined;
    const key = `${op.kind === 'operator' ? op.operator : op.kind} ${args.map((arg) => this.identity(arg))}`;
    for (let level: Available | undefined = available; level; level = level.outer) {
      const earlier = level.steps.get(key);
      if (earlier) return earlier;
    }
    available.steps.set(key, outs[0]);
    return undefined;
  }

  private identity(value: Value): string {
    if (value.literal)
      return `${value.literal.type}:${Object.is(value.literal.value, -0) ? '-0' : value.literal.value}`;
    if (!this.numbers.has(value)) this.numbers.set(value, this.numbers.size);
    return `v${this.numbers.get(value)}`;
  }
}

/** `routines` must have callees first. */
export function simplify(routines: readonly Routine[], shapes: readonly Shape[]): void {
  const simplifier = new Simplifier(shapes);
  for (const routine of routines) simplifier.routine(routine);
}
