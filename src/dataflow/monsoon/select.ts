import { type Block, consumersOf, type Node, type Operand } from '../graph/graph.js';
import { Operator } from '../runtime/operators.js';
import { left } from './code.js';
import { RingWord } from './controls.js';

/** The instruction for a node, short of its operand form, slot and destinations. */
export interface Choice {
  readonly mnemonic: string;
  readonly s: number;
  readonly inputs: readonly Operand[];
  /** Whether it has both destination fields free for its result. */
  readonly forks: boolean;
}

const MEMORY_MNEMONICS = { fetch: 'i_fetch', take: 'm_take', store: 'i_store', put: 'm_put' } as const;

function plainChoice(node: Node, block: Block): Choice | undefined {
  const { inputs } = node;
  const forking = (mnemonic: string, s: number = 0): Choice => ({ mnemonic, s, inputs, forks: true });
  const single = (mnemonic: string, s: number = 0): Choice => ({ mnemonic, s, inputs, forks: false });
  switch (node.op) {
    case 'merge':
      return undefined;
    case 'param':
    case 'receive':
      return forking('identity');
    case 'gate':
    case 'join':
      return forking('gate');
    case 'compute':
      return forking(Operator[node.operator]);
    case 'allocate':
      return forking('allocate', node.operator);
    case 'open':
      return forking('open', node.block ?? -1);
    case 'link':
      return single('extract');
    case 'send':
    case 'return':
    case 'next':
      return single('send', left(node.index));
    case 'constant':
      return single('constant', RingWord.constants + node.index);
    case 'switch':
    case 'admit':
      return single(node.op);
    case 'finish':
      if (block.kind === 'procedure') return single('send', left(block.results));
      return single(block.kind === 'loop' ? 'switch' : 'release');
    default:
      return single(MEMORY_MNEMONICS[node.op]);
  }
}

/** One instruction that does the work of a node and of its only consumer. */
function fusedChoice(first: Node, second: Node): Choice | undefined {
  if (first.op !== 'compute') return undefined;
  const { operator, inputs } = first;
  if (second.op === 'fetch' && (operator === Operator.index || operator === Operator.field)) {
    return { mnemonic: `${Operator[operator]}_fetch`, s: 0, inputs, forks: false };
  }
  if (second.op !== 'store' || operator !== Operator.slot || inputs[1].kind !== 'literal') return undefined;
  return { mnemonic: 'slot_store', s: inputs[1].literal.value, inputs: [inputs[0], second.inputs[1]], forks: false };
}

/** Chooses the instructions of a block. A merge gets none, and nor does a node that is fused into another. */
export function selectInstructions(block: Block): (Choice | undefined)[] {
  const choices = block.nodes.map((node) => plainChoice(node, block));
  for (const [number, [consumers]] of consumersOf(block).entries()) {
    if (consumers.length !== 1) continue;
    const node = block.nodes[number];
    const user = block.nodes[consumers[0].node];
    if (node.op === 'link' && user.op === 'send') {
      choices[number] = { mnemonic: 'send_tag', s: 0, inputs: node.inputs, forks: false };
      choices[consumers[0].node] = undefined;
    }
    const direct = user.inputs[0].kind === 'arc' && user.inputs[0].node === number;
    const fused = direct ? fusedChoice(node, user) : undefined;
    if (!fused) continue;
    choices[number] = undefined;
    choices[consumers[0].node] = fused;
  }
  return choices;
}
