import { type Plan, type Quantum, type Task, valuesOf } from './plan.js';

/** The `next` tasks of a quantum that need only a step of arithmetic in it, such as a counter's, and those steps. */
function quickUpdates({ block, definitions }: Plan, quantum: Quantum): Task[] {
  const isOutside = (value: number): boolean => definitions[value].origin !== quantum;
  const tasks = quantum.items.filter((item) => item.kind === 'task');
  const steps = tasks.filter(
    ({ node, inputs }) => block.nodes[node].op === 'compute' && valuesOf(inputs).every(isOutside),
  );
  return tasks.flatMap((task) => {
    if (block.nodes[task.node].op !== 'next') return [];
    const inside = valuesOf(task.inputs).filter((value) => !isOutside(value));
    const step = steps.filter(({ node }) => inside.includes(node));
    return step.length === inside.length ? [...step, task] : [];
  });
}

/** Reorders each quantum so that the following iteration can start before this one's work does. */
export function startNextEarly(plan: Plan): Plan {
  for (const quantum of plan.quanta) {
    const ordered = new Set([...quickUpdates(plan, quantum), ...quantum.items]);
    for (const [position, item] of [...ordered].entries()) quantum.items[position] = item;
  }
  return plan;
}
