// Statements that are meant for a simulator.
import { ONE } from '../../rtl/bits.js';
import type { SystemTask, Timing } from '../parse/syntax.js';
import type { Evaluator } from './evaluator.js';
import { readMemoryFile } from './memory-file.js';

/** These print or record, and change nothing. */
const HARMLESS =
  /^\$(?:[fs]?(?:display|write|strobe|monitor)\w*|f(?:close|flush)|dump\w*|info|warning|timeformat|printtimescale|writemem[hb]|assert\w+|shm_\w+|fsdb\w+|vcd\w+)$|^cover$/;
const CHECKS = /^(?:\$(?:error|fatal|finish|stop)|assert|assume|restrict)$/;

/** Says whether the statement that follows may be reached. */
export function runSystemTask(evaluator: Evaluator, task: SystemTask): boolean {
  const { places, warnings } = evaluator.context;
  const { mode, exits } = evaluator.executor;
  const { name, text, at } = task;
  if (/^\$readmem[hb]$/.test(name)) readMemoryFile(evaluator, task);
  else if (/^\$(?:error|fatal)$/.test(name) && mode !== 'always' && exits.reached() === ONE) {
    throw places.error(`the design stops itself with ${name}${text ? `: ${text}` : ''}`, at, 'check its parameters');
  } else if (CHECKS.test(name)) {
    warnings.add(
      'checks',
      `'${name}' makes no logic, and is not checked`,
      at,
      'to see it fail, drive an output with its condition',
    );
  } else if (!HARMLESS.test(name) || name.startsWith('$sw')) {
    warnings.add('system tasks', `${name} is passed over, with whatever it would assign`, at);
  }
  return true;
}

/** Says whether the statement that follows may be reached. */
export function runTiming({ context, executor }: Evaluator, { what, at }: Timing): boolean {
  const { places, warnings } = context;
  if (what === '#' && executor.mode === 'initial') {
    const message =
      'a delay in an initial block is passed over: each variable starts with the last value that it is given';
    warnings.add('delays in initial blocks', message, at, 'drive a signal that changes with time from an input');
  } else if (what === '#') warnOfDelay(context, at);
  else if (executor.mode === 'initial') {
    warnings.add(
      'initial blocks that wait',
      `'${what}' is for simulators: this initial block is read only up to here`,
      at,
    );
  } else {
    throw places.error(`'${what}' within a block cannot be read as logic`, at, 'write the steps as a state machine');
  }
  return what === '#';
}

export function warnOfDelay({ warnings }: Evaluator['context'], at: number): void {
  warnings.once('delays', 'delays are passed over, here and throughout the design', at);
}
