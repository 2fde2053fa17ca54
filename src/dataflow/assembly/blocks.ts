import { GatefoldError } from '../../base/errors.js';
import { type Source, spanAt } from '../../base/source.js';
import { type Dialect, readStatements, type Statement } from './lines.js';
import { declare } from './names.js';

export interface BlockText {
  readonly name: string;
  readonly header: Statement;
  readonly lines: Statement[];
}

/** How a language starts a code block. */
export interface Headers {
  readonly mnemonics: readonly string[];
  /** What follows the mnemonic, in words, and a whole header. */
  readonly operands: string;
  readonly example: string;
}

/** The code blocks of a program, with `main` first, and the number of each. */
export function readBlocks(
  source: Source,
  dialect: Dialect,
  { mnemonics, operands, example }: Headers,
): { blocks: BlockText[]; numbers: Map<string, number> } {
  const found: BlockText[] = [];
  for (const line of readStatements(source, dialect)) {
    const isHeader = mnemonics.includes(line.head.text);
    if (isHeader ? line.labels.length !== 1 || line.operands.length === 0 || line.tail : found.length === 0) {
      throw new GatefoldError(`a block starts with its name and ${operands}`, {
        span: line.head.span,
        hint: `write, say, ${example}`,
      });
    }
    if (isHeader) found.push({ name: line.labels[0].text, header: line, lines: [] });
    else found[found.length - 1].lines.push(line);
  }
  const main = found.find(({ name }) => name === 'main');
  if (!main) throw new GatefoldError("the program has no block 'main'", { span: spanAt(source, 0) });
  const blocks = [main, ...found.filter((block) => block !== main)];
  const numbers = new Map<string, number>();
  for (const [number, { header }] of blocks.entries()) declare(header.labels[0], number, numbers);
  return { blocks, numbers };
}
