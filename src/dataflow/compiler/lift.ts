import { allSteps, copyBody, definedBy, freeValues, mentionedBy, type Routine, Value } from './ir.js';

/** For each routine, the outer values that it uses, itself or through the routines that it mentions. */
function capturedValues(routines: readonly Routine[]): Map<Routine, Set<Value>> {
  const facts = routines.map((routine) => ({
    routine,
    own: new Set([
      ...routine.params,
      ...allSteps(routine.body).flatMap((step) => [...step.params, ...definedBy(step)]),
    ]),
    mentioned: new Set(mentionedBy(routine)),
    captured: new Set(freeValues([routine.body], routine.params)),
  }));
  const result = new Map(facts.map(({ routine, captured }) => [routine, captured]));
  for (let changed = true; changed; ) {
    changed = false;
    for (const { own, mentioned, captured } of facts) {
      const before = captured.size;
      for (const other of mentioned)
        for (const value of result.get(other) ?? []) if (!own.has(value)) captured.add(value);
      changed ||= captured.size > before;
    }
  }
  return result;
}

/** Lambda lifting: what a routine captures becomes its first parameters, which every mention of it supplies. */
export function liftRoutines(routines: readonly Routine[]): void {
  const captured = capturedValues(routines);
  for (const routine of routines) {
    for (const step of allSteps(routine.body)) {
      if ('routine' in step.op) step.args = [...(captured.get(step.op.routine) ?? []), ...step.args];
    }
    const params = new Map(Array.from(captured.get(routine) ?? [], (value) => [value, new Value(value.name)]));
    if (params.size === 0) continue;
    routine.params = [...params.values(), ...routine.params];
    routine.body = copyBody(routine.body, params);
  }
}
