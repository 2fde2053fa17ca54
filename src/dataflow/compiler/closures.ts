import { Operator } from '../runtime/operators.js';
import { Type } from '../runtime/values.js';
import { announceRoutine, Emitter } from './emitter.js';
import { type Body, literal, type Routine, type Step, type Value } from './ir.js';
import type { ShapeTable } from './scope.js';

/**
 * Turns closures into chains, as in Papadopoulos, §4.4. Each link holds the rest of the chain and one argument, and
 * its shape says how many arguments are missing. The last argument calls an entry routine, which unpacks the chain.
 */
export class ClosureConverter {
  /** The entry routines. The i-th becomes block i + 1, after the program's own entry. */
  readonly entries: Routine[] = [];
  private readonly firstShapes: Map<Routine, number> = new Map();

  constructor(private readonly shapes: ShapeTable) {}

  convert(body: Body): void {
    body.steps = body.steps.flatMap((step) => {
      for (const inner of step.bodies) this.convert(inner);
      if (step.op.kind === 'closure') return this.chain(step, this.firstShape(step.op.routine));
      return step.op.kind === 'apply' ? application(step) : [step];
    });
  }

  private chain({ args, outs, span }: Step, first: number): Step[] {
    const out = new Emitter();
    const last = args.reduce(
      (rest, arg, i) => out.make(first + i + 1, [rest, arg], span),
      literal(Type.pointer, first),
    );
    out.define(outs[0], last, span);
    return out.steps;
  }

  /** The shape of a routine's closure without arguments. The shapes for one, two and more follow it. */
  private firstShape(routine: Routine): number {
    const known = this.firstShapes.get(routine);
    if (known !== undefined) return known;
    const { name, params, span } = routine;
    const first = this.shapes.shapes.length;
    const block = this.entries.push(entryRoutine(routine, first));
    for (const given of params.keys()) {
      const closure = { block, missing: params.length - given };
      this.shapes.add({ kind: 'closure', name, family: 'a function', size: given === 0 ? 0 : 2, closure }, span);
    }
    this.firstShapes.set(routine, first);
    return first;
  }
}

function entryRoutine(routine: Routine, firstShape: number): Routine {
  const { span } = routine;
  const entry = announceRoutine(`${routine.name}.apply`, 2, span);
  entry.body = new Emitter().body((out) => {
    let [link, ...args] = entry.params;
    for (let given = routine.params.length - 1; given > 0; given--) {
      args = [out.select(link, firstShape + given, 1, span), ...args];
      if (given > 1) link = out.select(link, firstShape + given, 0, span);
    }
    return [out.emit({ kind: 'call', routine }, args, span)];
  });
  return entry;
}

function application({ args, outs, after, done, span }: Step): Step[] {
  const out = new Emitter();
  const extend = (arm: Emitter): Value[] => {
    const link = arm.operate(Operator.extend, [args[0]], span);
    for (const [i, field] of args.entries()) {
      arm.emit({ kind: 'store' }, [arm.operate(Operator.slot, [link, literal(Type.int, i)], span), field], span);
    }
    return [link];
  };
  const bodies = [out.body((arm) => [arm.emit({ kind: 'enter' }, args, span)]), out.body(extend)];
  out.emit({ kind: 'if' }, [out.operate(Operator.ready, [args[0]], span)], span, { outs, after, done, bodies });
  return out.steps;
}
