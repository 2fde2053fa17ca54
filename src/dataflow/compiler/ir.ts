import type { Span } from '../../base/source.js';
import type { LoopFacts } from '../graph/graph.js';
import type { Operator } from '../runtime/operators.js';
import { type Literal, Type } from '../runtime/values.js';

/**
 * The compiler's inner form: steps that name their operands, with conditionals and loops nested and without switches
 * or signals. The steps of a body are unordered, and may depend on each other in a cycle.
 */
export class Value {
  /** Set once the value turns out to be another one. */
  private same: Value | undefined;

  constructor(
    public name?: string,
    readonly literal?: Literal,
  ) {}

  get resolved(): Value {
    let root: Value = this;
    while (root.same) root = root.same;
    if (this.same) this.same = root;
    return root;
  }

  /** Makes this value stand for `other`. Fails if `other` already stands for this one. */
  become(other: Value): boolean {
    const target = other.resolved;
    if (target === this) return false;
    this.same = target;
    if (!target.literal) target.name ??= this.name;
    return true;
  }
}

export function literal(type: Type, value: number): Value {
  return new Value(undefined, { type, value });
}

export const VOID: Value = literal(Type.void, 0);
export const TRUE: Value = literal(Type.bool, 1);
export const FALSE: Value = literal(Type.bool, 0);

export type Operation =
  | { readonly kind: 'operator'; readonly operator: Operator }
  /** An object with the arguments as its fields. */
  | { readonly kind: 'make'; readonly shape: number }
  /** (object, field) */
  | { readonly kind: 'select' }
  | { readonly kind: 'fetch' | 'take' | 'store' | 'put' | 'gate' | 'join' }
  /** A call has all its routine's arguments, and a closure has fewer. */
  | { readonly kind: 'call' | 'closure'; readonly routine: Routine }
  /** (function, argument) `enter` is for a closure that is known to lack just this argument. */
  | { readonly kind: 'apply' | 'enter' }
  /** (predicate) Its bodies are the true arm and the false arm. */
  | { readonly kind: 'if' }
  /**
   * (bound, first values…) Its bodies give the predicate and the next values of its params.
   * Its outs are a token that says that it has stopped, and the last values.
   */
  | { readonly kind: 'loop'; readonly limit: LoopFacts['limit'] };

export interface Step {
  readonly op: Operation;
  args: Value[];
  outs: Value[];
  readonly params: readonly Value[];
  readonly bodies: readonly Body[];
  /** It must not start before this value comes. */
  after?: Value;
  /** Comes once all that the step set going has ended. Only for a step that `isCompound`. */
  done?: Value;
  readonly span: Span;
}

export interface Body {
  steps: Step[];
  results: Value[];
}

export interface Routine {
  readonly name: string;
  readonly span: Span;
  params: Value[];
  body: Body;
}

export function newStep(op: Operation, args: Value[], span: Span, parts: Partial<Step> = {}): Step {
  const done = isCompound(op) ? new Value() : undefined;
  return { op, args, outs: [new Value()], params: [], bodies: [], after: undefined, done, span, ...parts };
}

function isCompound({ kind }: Operation): boolean {
  return kind === 'call' || kind === 'apply' || kind === 'enter' || kind === 'if' || kind === 'loop';
}

/** Whether a barrier must hold it back, because it may change memory. */
export function hasEffects(op: Operation): boolean {
  return isCompound(op) || op.kind === 'take' || op.kind === 'put' || op.kind === 'store';
}

export function definedBy({ outs, done }: Step): Value[] {
  return done ? [...outs, done] : outs;
}

/** Every step of a body, at any depth. */
export function allSteps(body: Body, into: Step[] = []): Step[] {
  for (const step of body.steps) {
    into.push(step);
    for (const inner of step.bodies) allSteps(inner, into);
  }
  return into;
}

/** The values that a step needs in order to start, leaving out those that its bodies use. */
export function operandsOf({ args, after }: Step): Value[] {
  return (after ? [...args, after] : args).map((value) => value.resolved);
}

/** The values, other than literals, that some bodies take from outside. */
export function freeValues(bodies: readonly Body[], params: readonly Value[]): Value[] {
  const steps = bodies.flatMap((body) => allSteps(body));
  const bound = new Set([...params, ...steps.flatMap((step) => [...step.params, ...definedBy(step)])]);
  const results = [...bodies, ...steps.flatMap((step) => step.bodies)].flatMap((body) => body.results);
  const used = new Set([...steps.flatMap(operandsOf), ...results.map((value) => value.resolved)]);
  return [...used].filter((value) => !value.literal && !bound.has(value));
}

/** The routines that a routine calls or makes closures of. */
export function mentionedBy(routine: Routine): Routine[] {
  return allSteps(routine.body).flatMap(({ op }) => ('routine' in op ? [op.routine] : []));
}

/** A copy that defines values of its own. `renamed` gives the substitutes for free values, and gains the rest. */
export function copyBody(body: Body, renamed: Map<Value, Value>): Body {
  for (const step of body.steps) {
    for (const value of [...step.params, ...definedBy(step)]) renamed.set(value, new Value(value.name));
  }
  const rename = (value: Value): Value => renamed.get(value.resolved) ?? value;
  const steps = body.steps.map((step) => ({
    ...step,
    args: step.args.map(rename),
    outs: step.outs.map(rename),
    params: step.params.map(rename),
    bodies: step.bodies.map((inner) => copyBody(inner, renamed)),
    after: step.after && rename(step.after),
    done: step.done && rename(step.done),
  }));
  return { steps, results: body.results.map(rename) };
}
