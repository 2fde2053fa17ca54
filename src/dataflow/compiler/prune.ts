import { allSteps, type Body, operandsOf, type Routine, type Step, type Value } from './ir.js';
import { inDependenceOrder } from './order.js';

/** Id is eager, so an unused step still runs if it can fail, wait for ever or change memory. These cannot. */
function isHarmless({ op, args, outs }: Step): boolean {
  if (op.kind === 'gate') return args[0].resolved !== outs[0];
  return op.kind === 'make' || op.kind === 'closure' || op.kind === 'join';
}

/** The values that something needs. An arm's result is needed only if its conditional's is. */
export function neededValues(body: Body): Set<Value> {
  const work = [...body.results];
  const needs = new Map<Value, Value[]>();
  for (const step of allSteps(body)) {
    if (isHarmless(step)) needs.set(step.outs[0], operandsOf(step));
    else for (const operand of operandsOf(step)) work.push(operand);
    if (step.op.kind === 'loop') work.push(...step.bodies.flatMap(({ results }) => results));
    if (step.op.kind !== 'if') continue;
    for (const [i, out] of step.outs.entries())
      needs.set(
        out,
        step.bodies.map(({ results }) => results[i]),
      );
  }
  const needed = new Set<Value>();
  for (let value = work.pop()?.resolved; value; value = work.pop()?.resolved) {
    if (needed.has(value)) continue;
    needed.add(value);
    for (const operand of needs.get(value) ?? []) work.push(operand);
  }
  return needed;
}

function sweep(body: Body, needed: ReadonlySet<Value>): void {
  const kept = body.steps.filter((step) => !isHarmless(step) || needed.has(step.outs[0]));
  for (const step of kept) {
    if (step.op.kind === 'if') {
      for (const arm of step.bodies) arm.results = arm.results.filter((_, i) => needed.has(step.outs[i]));
      step.outs = step.outs.filter((out) => needed.has(out));
    }
    for (const inner of step.bodies) sweep(inner, needed);
  }
  body.steps = inDependenceOrder(kept);
}

/** Drops what nothing needs, and leaves every body in dependence order. */
export function prune({ body }: Routine): void {
  sweep(body, neededValues(body));
}
