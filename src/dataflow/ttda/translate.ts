import { type Block, consumersOf, type Graph, isDyadic, type Node } from '../graph/graph.js';
import { awaitedAt } from '../runtime/deadlock.js';
import type { CodeOptions, NodeRef } from '../runtime/machine.js';
import { classOf } from '../runtime/statistics.js';
import { NONE } from '../runtime/tokens.js';
import { linkByStructures } from './calling-sequence.js';
import { type Code, type CodeBlock, Opcode } from './code.js';
import { Draft } from './draft.js';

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

function addNode(draft: Draft, node: Node, block: Block, ref: NodeRef): number {
  const fixed = node.inputs.find((input) => input.kind !== 'arc');
  const opcode = node.op === 'finish' ? FINISHES[block.kind] : OPCODES[node.op as keyof typeof OPCODES];
  return draft.add(
    opcode,
    { block: ref.block, span: node.span, node: ref },
    {
      argument: argumentOf(node, block),
      dyadic: isDyadic(node),
      literal: fixed?.kind === 'literal' ? fixed.literal : undefined,
      constant: fixed?.kind === 'constant' ? fixed.index : NONE,
      class: classOf(node),
      awaits: awaitedAt(node),
    },
  );
}

function translateBlock(graph: Graph, number: number, draft: Draft, byStructures: boolean): CodeBlock {
  const block = graph.blocks[number];
  const base = draft.instructions.length;
  const isProcedure = block.kind === 'procedure';
  if (isProcedure && byStructures) draft.add(Opcode.expand, { block: number, span: block.span, node: undefined });
  const ports: number[] = [];
  for (const index of new Set([...block.params, ...block.nodes.keys()])) {
    const node = block.nodes[index];
    if (node.op !== 'merge') ports[index] = addNode(draft, node, block, { block: number, node: index });
  }
  for (const [index, outputs] of consumersOf(block).entries()) {
    if (block.nodes[index].op === 'merge') continue;
    const instruction = draft.at(ports[index]);
    [instruction.destinations, instruction.whenFalse] = outputs.map((consumers) =>
      consumers.map(({ node, input }) => ports[node] + input),
    );
  }
  const finish = draft.at(ports[block.nodes.length - 1]);
  if (isProcedure) finish.destinations = [draft.add(Opcode.releaseContext, finish)];
  if (byStructures) linkByStructures(graph, number, draft, base, ports);
  draft.routeReplies(base);
  const { name, constants, results, loop } = block;
  return { name, base, length: draft.instructions.length - base, constants: constants.length, results, loop };
}

/** Nearly node for node, since an instruction may have any number of destinations. */
export function translate(graph: Graph, { calls }: CodeOptions = {}): Code {
  const draft = new Draft();
  const counted = calls === 'structures';
  const blocks = graph.blocks.map((_, number) => translateBlock(graph, number, draft, counted));
  return { instructions: draft.instructions, blocks, shapes: graph.shapes, assembled: false, counted };
}
