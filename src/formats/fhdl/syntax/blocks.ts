import type { Source } from '../../../base/source.js';
import { didYouMean } from '../../../base/suggest.js';
import { Program } from '../../../rom/language/program.js';
import { type Log, mistake } from '../../../rom/syntax/log.js';
import type { Scanner } from '../../../rom/syntax/scanner.js';
import { type Head, type Include, type StatementHandler, StatementReader } from '../../../rom/syntax/statements.js';
import type { Network } from '../model.js';
import { parseStatement, type Statement } from './operands.js';

/** The statements from `circuit` to `endcircuit`, or of any other kind of network. */
export interface Block {
  readonly kind: Network['kind'];
  readonly header: Statement;
  readonly statements: Statement[];
  /** The ROM language of a `rom` or a `ram`. */
  readonly program?: Program;
}

const KINDS: ReadonlyMap<string, Network['kind']> = new Map([
  ['circuit', 'circuit'],
  ['network', 'circuit'],
  ['rom', 'rom'],
  ['ram', 'ram'],
  ['pla', 'pla'],
  ['asm', 'asm'],
]);

/** The statements of FHDL that may stand among those of the ROM language. */
const MEMORY_DECLARATIONS: readonly string[] = ['inputs', 'outputs', 'wire'];

/** Whether an opcode opens or closes a network. */
export function isBlockKeyword(keyword: string): boolean {
  return KINDS.has(keyword.replace(/^end/, ''));
}

class BlockReader implements StatementHandler {
  readonly blocks: Block[] = [];
  /** A circuit may hold one other kind of block at a time. */
  private readonly open: Block[] = [];

  constructor(private readonly log: Log) {}

  /** Two files may both include a third that defines circuits. */
  get repeatsIncludes(): boolean {
    return this.open.length > 0;
  }

  statement(head: Head, scanner: Scanner): void {
    const { keyword, opcode } = head;
    const block = this.open.at(-1);
    const closed = keyword.startsWith('end') ? KINDS.get(keyword.slice(3)) : undefined;
    if (block?.program && !closed && !KINDS.has(keyword) && !MEMORY_DECLARATIONS.includes(keyword)) {
      block.program.statement(head, scanner);
    } else if (closed) {
      block?.program?.addLabels(head.labels);
      this.close(closed, head);
      scanner.word();
    } else if (KINDS.has(keyword)) {
      this.start(KINDS.get(keyword) as Network['kind'], parseStatement(head, scanner));
    } else if (block) {
      const statement = parseStatement(head, scanner);
      scanner.endStatement();
      block.statements.push(statement);
    } else {
      const hint = didYouMean(keyword, KINDS.keys()) ?? 'start one with `NAME: circuit`';
      throw mistake(opcode, `'${opcode.text}' stands outside any circuit`, hint);
    }
  }

  /** Reports the blocks that are still open, past the first `kept`. */
  abandon(kept: number, hint: string): void {
    for (const { header } of this.open.splice(kept)) {
      this.log.add(mistake(header.opcode, `this ${header.keyword} has no 'end${header.keyword}'`, hint));
    }
  }

  private start(kind: Network['kind'], header: Statement): void {
    const outer = this.open[0];
    if (kind === 'ram' && outer?.kind === 'circuit' && header.operands.length > 1) {
      outer.statements.push(header);
      return;
    }
    this.abandon(kind !== 'circuit' && outer?.kind === 'circuit' ? 1 : 0, `end it before the next ${header.keyword}`);
    const program = kind === 'rom' || kind === 'ram' ? new Program() : undefined;
    const block: Block = { kind, header, statements: [], program };
    this.blocks.push(block);
    this.open.push(block);
  }

  private close(kind: Network['kind'], { opcode }: Head): void {
    const depth = this.open.findLastIndex((block) => block.kind === kind);
    if (depth < 0) {
      const header = this.open.pop()?.header;
      throw mistake(opcode, `'${opcode.text}' closes no ${kind}`, header && `write end${header.keyword}`);
    }
    this.abandon(depth + 1, `end it before '${opcode.text}'`);
    this.open.pop();
  }
}

/** The blocks of some files, in the order in which they start. */
export function readBlocks(sources: readonly Source[], log: Log, include: Include | undefined): Block[] {
  const handler = new BlockReader(log);
  const reader = new StatementReader(handler, log, include);
  for (const source of sources) {
    reader.read(source);
    handler.abandon(0, 'the file may be cut short');
    for (const label of reader.labels.splice(0)) log.add(mistake(label, `the label '${label.text}' has no statement`));
  }
  return handler.blocks;
}
