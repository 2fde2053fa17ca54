import type { Executable, Machine } from '../runtime/machine.js';
import { HEAP_PARAMETERS, managerParameter, NETWORK_PARAMETERS } from '../runtime/settings.js';
import { assemble } from './assemble.js';
import { StartEngine } from './engine.js';
import type { StartCode } from './instructions.js';
import { listing } from './link.js';
import { translate } from './translate.js';

function executable(code: StartCode): Executable {
  return { ...code, listing: () => listing(code), start: (runtime, args) => new StartEngine(code, runtime, args) };
}

export const machine: Machine = {
  parameters: {
    multiplex: {
      help: '0 keeps the three processors apart, 1 joins the data and synchronisation processors, 2 joins all three',
      least: 0,
      most: 2,
      default: 0,
    },
    manager: managerParameter(0),
    ...NETWORK_PARAMETERS,
    ...HEAP_PARAMETERS,
  },
  translate: (graph) => executable(translate(graph)),
  assemble: (source) => executable(assemble(source)),
};
