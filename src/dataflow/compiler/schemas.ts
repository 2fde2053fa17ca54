import type { Span } from '../../base/source.js';
import type { Arc, Operand } from '../graph/graph.js';
import { allocates, Operator } from '../runtime/operators.js';
import { Type } from '../runtime/values.js';
import { type Body, definedBy, type Routine, type Step, type Value } from './ir.js';
import { Branch, type Region } from './region.js';

/** How a loop's block is entered and left. */
export interface LoopLinkage {
  readonly block: number;
  readonly constants: readonly Value[];
  readonly first: readonly Value[];
  readonly results: readonly Value[];
}

/** What the schemas need to know about the rest of the program. */
export interface Linker {
  blockOf(routine: Routine): number;
  loop(step: Step): LoopLinkage;
}

/** Adds the nodes of a body's steps to a region, and gives its results. */
export function expandBody({ steps, results }: Body, region: Region, linker: Linker): Operand[] {
  for (const step of steps) for (const value of definedBy(step)) region.promise(value, step.span);
  for (const step of steps) expandStep(step, region, linker);
  return results.map((result) => region.operand(result));
}

function expandStep(step: Step, region: Region, linker: Linker): void {
  const { op } = step;
  if (op.kind === 'if') expandConditional(step, region, linker);
  else if (op.kind === 'loop') expandLoop(step, region, linker.loop(step));
  else if (op.kind === 'call') expandCall(step, region, linker.blockOf(op.routine));
  else if (op.kind === 'enter') expandCall(step, region, undefined);
  else region.define(step.outs[0], expandSimple(step, region));
}

/** The operand that starts a step, kept back until the step's barrier is passed. */
function held(operand: Operand, { after, span }: Step, region: Region): Operand {
  return after ? region.add({ op: 'gate' }, [operand, region.operand(after)], span) : operand;
}

function expandSimple(step: Step, region: Region): Operand {
  const { op, span } = step;
  const { name } = step.outs[0];
  const args = step.args.map((arg) => region.operand(arg));
  switch (op.kind) {
    case 'operator':
      return region.add(
        { op: allocates(op.operator) ? 'allocate' : 'compute', operator: op.operator },
        args,
        span,
        name,
      );
    case 'make':
      return expandObject(op.shape, args, region, span, name);
    case 'select':
      return region.add(
        { op: 'fetch' },
        [region.add({ op: 'compute', operator: Operator.field }, args, span)],
        span,
        name,
      );
    case 'gate':
      return region.add({ op: 'gate' }, args, span, name);
    case 'join': {
      const signals = [...new Set(args.filter((arg) => arg.kind === 'arc'))];
      return signals.length > 0 ? region.join(signals, span) : region.trigger();
    }
    case 'fetch':
    case 'take':
    case 'store':
    case 'put':
      return region.add({ op: op.kind }, [held(args[0], step, region), ...args.slice(1)], span, name);
    default:
      throw new Error(`a step of kind ${op.kind} was left in the program`);
  }
}

/** The pointer comes at once, and each field is stored when it can be. */
function expandObject(shape: number, fields: readonly Operand[], region: Region, span: Span, name?: string): Arc {
  const constant = (type: Type, value: number): Operand => ({ kind: 'literal', literal: { type, value } });
  const object = region.add({ op: 'allocate', operator: Operator.record }, [constant(Type.shape, shape)], span, name);
  for (const [position, field] of fields.entries()) {
    const address = region.add(
      { op: 'compute', operator: Operator.slot },
      [object, constant(Type.int, position)],
      span,
    );
    region.add({ op: 'store' }, [address, field], span);
  }
  return object;
}

function expandConditional(step: Step, region: Region, linker: Linker): void {
  const { span, outs, done } = step;
  const branch = new Branch(region, region.token(held(region.operand(step.args[0]), step, region), span), span);
  const { arms } = branch;
  const results = arms.map((arm, i) =>
    expandBody(step.bodies[i], arm, linker).map((result) => arm.token(result, span)),
  );
  const merged = outs.map(({ name }, i) => branch.merge([results[0][i], results[1][i]], name));
  // With no result, only the triggers would read the predicate.
  if (outs.length === 0) arms[0].trigger();
  // An arm that leaves nothing over has ended when its results have come.
  const signal = arms.every((arm) => arm.isClean)
    ? merged[0]
    : branch.merge(arms.map((arm, i) => arm.signal(span, arm.isClean ? results[i][0] : undefined)));
  for (const [i, out] of outs.entries()) region.define(out, merged[i]);
  if (done) region.define(done, signal);
}

/** Adds the continuation of a call, and a node for each result and for the signal. */
function expandReturns(activation: Arc, results: readonly Value[], step: Step, region: Region): Arc {
  const { span, done } = step;
  const link = region.add({ op: 'link', receives: results.length + 1 }, [activation], span);
  const receive = (index: number): Arc =>
    region.place({ op: 'receive', link: link.node, index }, [], span, results[index]?.name);
  const received = Array.from({ length: results.length + 1 }, (_, index) => receive(index));
  for (const [index, value] of [...results, ...(done ? [done] : [])].entries()) region.define(value, received[index]);
  return link;
}

/** The callee starts before its arguments are known, and they follow one by one. */
function expandCall(step: Step, region: Region, block: number | undefined): void {
  const { span } = step;
  const args = step.args.map((arg) => region.operand(arg));
  const trigger =
    block === undefined ? held(args[0], step, region) : step.after ? region.operand(step.after) : region.trigger();
  const activation = region.add({ op: 'open', block }, [trigger], span);
  const link = expandReturns(activation, step.outs, step, region);
  for (const [index, value] of [link, ...args].entries()) region.add({ op: 'send', index }, [activation, value], span);
}

function expandLoop(step: Step, region: Region, loop: LoopLinkage): void {
  const { span } = step;
  const [constants, first] = [loop.constants, loop.first].map((values) => values.map((value) => region.operand(value)));
  const activation = region.add(
    { op: 'open', block: loop.block },
    [held(region.operand(step.args[0]), step, region)],
    span,
  );
  const link = expandReturns(activation, loop.results, step, region);
  const stored = [link, ...constants].map((value, index) =>
    region.add({ op: 'constant', index }, [activation, value], span),
  );
  const ready = region.join(stored, span);
  for (const [index, value] of first.entries()) region.add({ op: 'send', index }, [ready, value], span);
}
