import type { Source } from '../../base/source.js';
import type { Executable, Machine } from '../runtime/machine.js';
import { HEAP_PARAMETERS, managerParameter, NETWORK_PARAMETERS } from '../runtime/settings.js';
import { assemble } from './assemble.js';
import { IdealisedEngine } from './idealised.js';
import type { HybridCode } from './instructions.js';
import { listing } from './listing.js';
import { RealisticEngine } from './realistic.js';
import { translate } from './translate.js';

function executable(source: Source, code: HybridCode, arity: number): Executable {
  return {
    source,
    arity,
    shapes: code.shapes,
    listing: () => listing(code),
    start: (runtime, args) =>
      new (runtime.settings.parameters.idealised ? IdealisedEngine : RealisticEngine)(code, runtime).boot(args),
  };
}

export const machine: Machine = {
  unboundedBy: 'idealised',
  parameters: {
    idealised: {
      help: '1 gives every continuation a processor, and messages no latency',
      least: 0,
      most: 1,
      default: 0,
    },
    abort: { help: 'the cycles that an aborted instruction wastes', least: 1, most: 100, default: 1 },
    manager: managerParameter(0),
    ...NETWORK_PARAMETERS,
    ...HEAP_PARAMETERS,
  },
  translate: (graph, { partition }) => executable(graph.source, translate(graph, partition), graph.arity),
  assemble(source): Executable {
    const { code, arity } = assemble(source);
    return executable(source, code, arity);
  },
};
