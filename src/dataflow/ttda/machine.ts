import type { Source } from '../../base/source.js';
import type { Executable, Machine } from '../runtime/machine.js';
import { HEAP_PARAMETERS, managerParameter, NETWORK_PARAMETERS } from '../runtime/settings.js';
import { assemble } from './assemble.js';
import { type Code, INITIATION_BITS } from './code.js';
import { TtdaEngine } from './engine.js';
import { listing } from './text.js';
import { translate } from './translate.js';

function executable(source: Source, code: Code, arity: number): Executable {
  return {
    source,
    arity,
    shapes: code.shapes,
    listing: () => listing(code),
    start: (runtime, args) => new TtdaEngine(code, runtime, args),
  };
}

export const machine: Machine = {
  parameters: {
    matching: { help: "the tokens that a PE's associative store holds", least: 1, most: 2 ** 30, default: 2 ** 20 },
    overflow: { help: 'the cycles to compare a token with one in overflow memory', least: 0, most: 1000, default: 1 },
    'colour-bits': { help: "the width of a tag's colour", least: 1, most: 24, default: 4 },
    'initiation-bits': {
      help: "the width of a tag's initiation number",
      least: 1,
      most: INITIATION_BITS,
      default: INITIATION_BITS,
    },
    domain: { help: 'the PEs of a domain', least: 1, most: 1024, default: 1024 },
    subdomain: { help: 'the PEs among which the code of one activation is split', least: 1, most: 1024, default: 1 },
    hop: { help: 'the cycles for each hop of a message after the first', least: 0, most: 1e6, default: 0 },
    manager: managerParameter(1),
    ...NETWORK_PARAMETERS,
    ...HEAP_PARAMETERS,
  },
  translate: (graph, options) => executable(graph.source, translate(graph, options), graph.arity),
  assemble(source): Executable {
    const { code, arity } = assemble(source);
    return executable(source, code, arity);
  },
};
