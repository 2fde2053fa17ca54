import { formatOfPath, splitFileName } from '../registry.js';

export type FileKind = 'list' | 'verilog' | 'header' | 'liberty' | 'vhdl' | 'circuit' | 'other';

const KINDS: readonly (readonly [RegExp, FileKind])[] = [
  [/^(?:f|flist|list|vc)$/, 'list'],
  [/^(?:vh|svh|vi|svi|h|inc)$/, 'header'],
  [/^(?:lib|liberty)$/, 'liberty'],
  [/^vhdl?$/, 'vhdl'],
];

/** The part that a file plays in a design, by its extension. */
export function kindOfFile(path: string): FileKind {
  const { extension } = splitFileName(path);
  const format = formatOfPath(path);
  if (format?.reader) return format.name === 'verilog' ? 'verilog' : 'circuit';
  return KINDS.find(([pattern]) => pattern.test(extension))?.[1] ?? 'other';
}
