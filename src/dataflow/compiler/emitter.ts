import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import type { Access } from '../id/syntax.js';
import { Operator } from '../runtime/operators.js';
import { MAX_FIELDS, Type } from '../runtime/values.js';
import {
  type Body,
  definedBy,
  hasEffects,
  literal,
  newStep,
  type Operation,
  type Routine,
  type Step,
  Value,
} from './ir.js';

function fieldOf(shape: number, position: number): Value {
  return literal(Type.field, shape * MAX_FIELDS + position);
}

/** The step that ties a value to itself. It never fires, and the deadlock names it. */
export function knot(value: Value, span: Span): Step {
  return newStep({ kind: 'gate' }, [value, value], span, { outs: [value] });
}

/** Collects the steps of one body. */
export class Emitter {
  readonly steps: Step[] = [];
  /** The latest barrier's signal, for which effects must wait. */
  after: Value | undefined;
  /** For each param of an enclosing loop, the `next` value that this body gives it. */
  readonly assigned: Map<Value, Value> = new Map();

  /** With a `site`, every step is blamed on that place, as a standard function's steps are on its user. */
  constructor(readonly site?: Span) {}

  emit(op: Operation, args: Value[], span: Span, parts: Partial<Step> = {}): Value {
    const after = hasEffects(op) ? this.after : undefined;
    const step = newStep(op, args, this.site ?? span, { after, ...parts });
    this.steps.push(step);
    return step.outs[0];
  }

  operate(operator: Operator, args: Value[], span: Span): Value {
    return this.emit({ kind: 'operator', operator }, args, span);
  }

  make(shape: number, fields: Value[], span: Span): Value {
    return fields.length === 0 ? literal(Type.pointer, shape) : this.emit({ kind: 'make', shape }, fields, span);
  }

  select(object: Value, shape: number, position: number, span: Span): Value {
    return this.emit({ kind: 'select' }, [object, fieldOf(shape, position)], span);
  }

  address(object: Value, shape: number, position: number, span: Span): Value {
    return this.operate(Operator.field, [object, fieldOf(shape, position)], span);
  }

  /** `value`, once `trigger` has come. */
  gate(value: Value, trigger: Value, span: Span): Value {
    return this.emit({ kind: 'gate' }, [value, trigger], span);
  }

  /** Gives a word of a new object its first value. */
  fill(object: Value, position: number, value: Value, mutable: boolean, span: Span): void {
    const address = this.operate(Operator.slot, [object, literal(Type.int, position)], span);
    this.emit({ kind: mutable ? 'put' : 'store' }, [address, value], span);
  }

  /** Fetches, takes, or examines: takes and puts back. */
  read(address: Value, access: Access, span: Span): Value {
    const value = this.emit({ kind: access === 'read' ? 'fetch' : 'take' }, [address], span);
    if (access === 'examine') this.emit({ kind: 'put' }, [address, value], span);
    return value;
  }

  /** Stores, puts, or replaces: takes the old value once the new one has come, and puts that. */
  write(address: Value, access: Access, value: Value, span: Span): void {
    const old = access === 'examine' ? this.read(this.gate(address, value, span), 'take', span) : undefined;
    this.emit(
      { kind: access === 'read' ? 'store' : 'put' },
      [old ? this.gate(address, old, span) : address, value],
      span,
    );
  }

  /** Gives a value that was announced earlier its definition. */
  define(announced: Value, value: Value, span: Span): void {
    if (!announced.become(value)) this.steps.push(knot(announced, this.site ?? span));
  }

  assign(param: Value, value: Value, span: Span): void {
    if (this.assigned.has(param)) throw new GatefoldError(`'next ${param.name}' is bound twice`, { span });
    this.assigned.set(param, value);
  }

  /** A value that stays back until the latest barrier is passed. */
  held(value: Value, span: Span): Value {
    return this.after ? this.gate(value, this.after, span) : value;
  }

  /** Makes what follows wait for the end of every step from number `first` on. */
  barrier(first: number, span: Span): void {
    const signals = this.steps.slice(first).flatMap(definedBy);
    this.after = this.emit({ kind: 'join' }, this.after ? [this.after, ...signals] : signals, span);
  }

  /** Emits under the barrier `after`. Barriers raised meanwhile end with it. */
  behind<T>(after: Value | undefined, build: () => T): T {
    const outer = this.after;
    this.after = after;
    const result = build();
    this.after = outer;
    return result;
  }

  body(build: (inner: Emitter) => Value[]): Body {
    const inner = new Emitter(this.site);
    return { steps: inner.steps, results: build(inner) };
  }

  /** A conditional. The `next` values that its arms bind come out with its result; an arm without one keeps the old. */
  choose(test: Value, whenTrue: (arm: Emitter) => Value, whenFalse: (arm: Emitter) => Value, span: Span): Value {
    const arms = [whenTrue, whenFalse].map((build) => {
      const arm = new Emitter(this.site);
      return { arm, result: build(arm) };
    });
    const params = [...new Set(arms.flatMap(({ arm }) => [...arm.assigned.keys()]))];
    const bodies = arms.map(({ arm, result }) => ({
      steps: arm.steps,
      results: [result, ...params.map((param) => arm.assigned.get(param) ?? param)],
    }));
    const outs = bodies[0].results.map(() => new Value());
    for (const [i, param] of params.entries()) this.assign(param, outs[i + 1], span);
    return this.emit({ kind: 'if' }, [test], span, { outs, bodies });
  }
}

/** A routine without a body yet, so that it can be mentioned before it is defined. */
export function announceRoutine(name: string, arity: number, span: Span): Routine {
  return { name, span, params: Array.from({ length: arity }, () => new Value()), body: { steps: [], results: [] } };
}
