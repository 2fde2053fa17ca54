import { UniqueNames } from '../../netlist/unique-names.js';
import { defaultName } from '../default-names.js';
import type { AigerFile } from './parse.js';

/** Distinct names for the inputs and then the latches, and for the outputs. One without a symbol is named as in ABC. */
export function namesOf({ inputs, latches, outputs, symbols }: AigerFile): { sources: string[]; outputs: string[] } {
  const sourceNames = new UniqueNames();
  const outputNames = new UniqueNames();
  const source = (letter: string, prefix: string, index: number, count: number): string =>
    sourceNames.claim(symbols.get(letter + index) ?? defaultName(prefix, index, count));
  const plain = outputs.filter(({ symbol }) => symbol[0] === 'o').length;
  return {
    sources: inputs
      .map((_, index) => source('i', 'pi', index, inputs.length))
      .concat(latches.map((_, index) => source('l', 'lo', index, latches.length))),
    outputs: outputs.map(({ symbol }, index) =>
      outputNames.claim(symbols.get(symbol) ?? (index < plain ? defaultName('po', index, plain) : symbol)),
    ),
  };
}
