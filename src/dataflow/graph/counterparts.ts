import type { NodeRef } from '../runtime/machine.js';
import type { Block, Graph, Node } from './graph.js';

/** Gives equal items keys that differ by their turn. */
function numbered(keys: readonly string[]): string[] {
  const seen = new Map<string, number>();
  return keys.map((key) => `${key} ${seen.set(key, (seen.get(key) ?? 0) + 1).get(key)}`);
}

const blockKey = ({ kind, name, span }: Block): string =>
  `${kind} ${name.replace(/\.loop\d+$/, '')} ${span.start} ${span.end}`;

const nodeKey = (node: Node): string =>
  [node.op, 'operator' in node ? node.operator : '', node.span.start, node.span.end].join(' ');

/** For a node of a graph that was compiled for one run, as when loops are spread, the node of the plain graph that does the same, if there is one. */
export function counterparts(spread: Graph, plain: Graph): (ref: NodeRef) => NodeRef | undefined {
  const plainKeys = plain.blocks.map(blockKey);
  const found = new Map<number, (NodeRef | undefined)[]>();
  const match = (own: Block): (NodeRef | undefined)[] => {
    const block = plainKeys.indexOf(blockKey(own));
    const nodes = new Map(numbered(plain.blocks[block]?.nodes.map(nodeKey) ?? []).map((key, node) => [key, node]));
    return numbered(own.nodes.map(nodeKey)).map((key) => {
      const node = nodes.get(key);
      return node === undefined ? undefined : { block, node };
    });
  };
  const isSame =
    spread.blocks.length === plain.blocks.length &&
    spread.blocks.every(({ nodes }, i) => nodes.length === plain.blocks[i].nodes.length);
  return (ref) => {
    if (isSame) return ref;
    const refs = found.get(ref.block) ?? match(spread.blocks[ref.block]);
    found.set(ref.block, refs);
    return refs[ref.node];
  };
}
