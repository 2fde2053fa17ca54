import { Operator } from '../runtime/operators.js';
import { literalText } from '../runtime/values.js';
import type { Block, Graph, Node, Operand } from './graph.js';

/** What a node does, in a word or two. */
export function actionText(node: Node, graph: Graph): string {
  if ('operator' in node) return Operator[node.operator];
  if (node.op === 'open') return node.block === undefined ? 'open closure' : `open ${graph.blocks[node.block].name}`;
  return 'index' in node ? `${node.op} ${node.index}` : node.op;
}

export function operandText(operand: Operand, block: Block, graph: Graph): string {
  if (operand.kind === 'literal') return literalText(operand.literal, graph.shapes);
  if (operand.kind === 'constant') return `$${block.constants[operand.index]}`;
  const side = block.nodes[operand.node].op === 'switch' ? ['.t', '.f'][operand.output] : '';
  return `%${operand.node}${side}`;
}

export function blockTitle({ kind, name, constants }: Block): string {
  return `${kind} ${name}${kind === 'loop' ? ` (constants: ${constants.join(', ')})` : ''}`;
}

function depthOf({ arm }: Node, block: Block): number {
  let depth = 0;
  for (let inner = arm; inner; inner = block.conditionals[inner.conditional].arm) depth++;
  return depth;
}

function blockText(block: Block, graph: Graph): string {
  const width = String(block.nodes.length - 1).length + 3;
  const lines = block.nodes.map((node, number) => {
    const inputs =
      node.op === 'receive' ? [`%${node.link}`] : node.inputs.map((input) => operandText(input, block, graph));
    const action = `${'| '.repeat(depthOf(node, block))}${actionText(node, graph)}`;
    const line = `${`%${number}`.padStart(width)}  ${action.padEnd(20)} ${inputs.join(', ').padEnd(16)}`;
    return node.name ? `${line} ${node.name}` : line.trimEnd();
  });
  return [blockTitle(block), ...lines].join('\n');
}

/** Every block, one node a line: its number, its action, its inputs and the variable that it defines. */
export function graphText(graph: Graph): string {
  return graph.blocks.map((block) => blockText(block, graph)).join('\n\n');
}
