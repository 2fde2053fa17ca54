import { type Block, consumersOf, type Graph, isDyadic, type Node } from '../graph/graph.js';
import { awaitedAt } from '../runtime/deadlock.js';
import type { NodeRef } from '../runtime/machine.js';
import { classOf } from '../runtime/statistics.js';
import { NONE } from '../runtime/tokens.js';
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

function instructionFor(opcode: Opcode, node: Node, block: Block, ref: NodeRef): Instruction {
  const fixed = node.inputs.find((input) => input.kind !== 'arc');
  return {
    opcode,
    argument: argumentOf(node, block),
    dyadic: isDyadic(node),
    literal: fixed?.kind === 'literal' ? fixed.literal : undefined,
    constant: fixed?.kind === 'constant' ? fixed.index : NONE,
    destinations: [],
    whenFalse: [],
    class: classOf(node),
    block: ref.block,
    span: node.span,
    node: ref,
    awaits: awaitedAt(node),
  };
}

function translateBlock(block: Block, number: number, instructions: Instruction[]): CodeBlock {
  const base = instructions.length;
  const addresses: number[] = [];
  for (const index of new Set([...block.params, ...block.nodes.keys()])) {
    const node = block.nodes[index];
    if (node.op === 'merge') continue;
    const opcode = node.op === 'finish' ? FINISHES[block.kind] : OPCODES[node.op];
    addresses[index] = instructions.push(instructionFor(opcode, node, block, { block: number, node: index })) - 1;
  }
  /** Puts a further, monadic instruction between one and its destinations. */
  const follow = (first: Instruction, opcode: Opcode, op: 'gate' | 'finish'): void => {
    const second = instructionFor(opcode, { op, inputs: [], span: first.span }, block, first.node);
    second.destinations = first.destinations;
    first.destinations = [2 * (instructions.push(second) - 1)];
  };
  for (const [index, outputs] of consumersOf(block).entries()) {
    if (block.nodes[index].op === 'merge') continue;
    const instruction = instructions[addresses[index]];
    [instruction.destinations, instruction.whenFalse] = outputs.map((consumers) =>
      consumers.map(({ node, input }) => 2 * addresses[node] + input),
    );
    if (expectsReply(instruction) && instruction.destinations.length > 1) follow(instruction, Opcode.identity, 'gate');
  }
  if (block.kind === 'procedure')
    follow(instructions[addresses[block.nodes.length - 1]], Opcode.releaseContext, 'finish');
  const { name, constants, results, loop } = block;
  return { name, base, length: instructions.length - base, constants: constants.length, results, loop };
}

/** Nearly node for node, since an instruction may have any number of destinations. */
export function translate(graph: Graph): Code {
  const instructions: Instruction[] = [];
  const blocks = graph.blocks.map((block, number) => translateBlock(block, number, instructions));
  return { instructions, blocks, shapes: graph.shapes };
}
