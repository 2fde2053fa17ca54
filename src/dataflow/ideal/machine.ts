import { graphText } from '../graph/text.js';
import type { Executable, Machine } from '../runtime/machine.js';
import { IdealCode } from './code.js';
import { IdealEngine } from './engine.js';

export const machine: Machine = {
  unbounded: true,
  parameters: {},
  translate(graph): Executable {
    const code = new IdealCode(graph);
    return {
      ...graph,
      listing: () => graphText(graph),
      start: (runtime, args) => new IdealEngine(code, runtime, args),
    };
  },
};
