import type { Source } from '../base/source.js';
import type { Input, ReadOptions } from './format.js';

/** All the text of a design, in the order in which it is read: the further files, then its own. */
export function sourcesOf(input: Input, options: ReadOptions): Source[] {
  return [...(options.with ?? []), ...(input.parts ?? [input.source()])];
}
