import { type Block, consumersOf, type Graph, isDyadic, type Node } from '../graph/graph.js';
import { awaitedAt } from '../runtime/deadlock.js';
import { Class, classOf } from '../runtime/statistics.js';
import { type Code, type CodeBlock, type Instruction, Opcode } from './code.js';

const OPCODES: Readonly<Record<Exclude<Node['op'], 'merge' | 'finish'>, Opcode>> = {
  param: Opcode.identity,
  receive: Opcode.identity,
  gate: Opcode.identity,
  join: Opcode.identity,
  compute: Opcode.compute,
  allocate: Opcode.allocate,
  switch: Opcode.switch,
  fetch: Opcode.iFetch,
  take: Opcode.mTake,
  store: Opcode.iStore,
  put: Opcode.mPut,
  open: Opcode.getContext,
  link: Opcode.extractTag,
  send: Opcode.changeTag,
  return: Opcode.changeTag,
  constant: Opcode.storeConstant,
  admit: Opcode.admit,
  next: Opcode.d,
};

const FINISHES: Readonly<Record<Block['kind'], Opcode>> = {
  entry: Opcode.releaseContext,
  procedure: Opcode.changeTag,
  loop: Opcode.retire,
};

function argumentOf(node: Node, block: Block): number {
  if ('operator' in node) return node.operator;
  if (node.op === 'open') return node.block ?? -1;
  if (node.op === 'finish') return block.results;
  return 'index' in node ? node.index : 0;
}

/** A request names one destination for its reply. A store signals at once, and expects none. */
function expectsReply({ opcode }: Instruction): boolean {
  return opcode >= Opcode.iFetch && opcode !== Opcode.iStore;
}

function translateBlock(block: Block, number: number, instructions: Instruction[]): CodeBlock {
  const base = instructions.length;
  const addresses: number[] = [];
  for (const index of new Set([...block.params, ...block.nodes.keys()])) {
    const node = block.nodes[index];
    if (node.op === 'merge') continue;
    addresses[index] = instructions.length;
    instructions.push({
      opcode: node.op === 'finish' ? FINISHES[block.kind] : OPCODES[node.op],
      argument: argumentOf(node, block),
      dyadic: isDyadic(node),
      constant: node.inputs.find((input) => input.kind !== 'arc'),
      destinations: [],
      whenFalse: [],
      class: classOf(node),
      block: number,
      span: node.span,
      node: { block: number, node: index },
      awaits: awaitedAt(node),
    });
  }
  /** Makes a further, monadic instruction the only destination of one. */
  const follow = (first: Instruction, opcode: Opcode, kind: Class): void => {
    const address = instructions.push({ ...first, opcode, dyadic: false, constant: undefined, class: kind }) - 1;
    first.destinations = [2 * address];
  };
  for (const [index, outputs] of consumersOf(block).entries()) {
    if (block.nodes[index].op === 'merge') continue;
    const instruction = instructions[addresses[index]];
    [instruction.destinations, instruction.whenFalse] = outputs.map((consumers) =>
      consumers.map(({ node, input }) => 2 * addresses[node] + input),
    );
    if (expectsReply(instruction) && instruction.destinations.length > 1)
      follow(instruction, Opcode.identity, Class.identity);
  }
  if (block.kind === 'procedure')
    follow(instructions[addresses[block.nodes.length - 1]], Opcode.releaseContext, Class.other);
  const { name, constants, results, loop } = block;
  return { name, base, length: instructions.length - base, constants: constants.length, results, loop };
}

/** Nearly node for node, since an instruction may have any number of destinations. */
export function translate(graph: Graph): Code {
  const instructions: Instruction[] = [];
  const blocks = graph.blocks.map((block, number) => translateBlock(block, number, instructions));
  return { instructions, blocks, shapes: graph.shapes };
}
