// Marks on a graph that Graphviz has drawn, where node n of block b has the id `b<b>n<n>`.
import type { NodeRef } from '../../dataflow/runtime/machine.js';
import { bringIntoView } from '../ui/dom.js';
import type { Happening } from './snapshot.js';

const LONGEST_FLIGHT_MS = 600;
/** How far along its arc a token comes to rest, short of the arrowhead. */
const RESTING_PLACE = '80%';

/** The ids of the merges, of the nodes that a failed run blames, and of those on lines with breakpoints. */
export type NodeSets = Readonly<Record<'merges' | 'stuck' | 'stopping', ReadonlySet<string>>>;

export function nodeAt(target: Element): NodeRef | undefined {
  const match = /^b(\d+)n(\d+)$/.exec(target.closest('.node')?.id ?? '');
  return match ? { block: Number(match[1]), node: Number(match[2]) } : undefined;
}

function launchToken(edge: Element, milliseconds: number): void {
  const token = document.createElementNS('http://www.w3.org/2000/svg', 'circle');
  token.setAttribute('r', '4');
  token.classList.add('token');
  token.style.offsetPath = `path("${edge.querySelector('path')?.getAttribute('d')}")`;
  token.style.offsetDistance = RESTING_PLACE;
  edge.append(token);
  if (matchMedia('(prefers-reduced-motion: reduce)').matches) return;
  token.animate(
    { offsetDistance: ['0%', RESTING_PLACE] },
    { duration: Math.min(milliseconds, LONGEST_FLIGHT_MS), easing: 'ease-out' },
  );
}

/**
 * Colours the nodes at which something happened, and sends a token down each arc into those that fired.
 * A merge takes a token from one side alone, and no machine reports which, so its arcs get none.
 */
export function markHappenings(
  picture: HTMLElement,
  happenings: readonly Happening[],
  { merges, stuck, stopping }: NodeSets,
  milliseconds: number,
): void {
  const states = new Map<string, 'fired' | 'waiting' | 'stuck'>();
  for (const { node, fired } of happenings) {
    if (node && states.get(nodeId(node)) !== 'fired') states.set(nodeId(node), fired ? 'fired' : 'waiting');
  }
  for (const id of stuck) states.set(id, 'stuck');
  for (const token of picture.querySelectorAll('.token')) token.remove();
  for (const node of picture.querySelectorAll('.node'))
    node.setAttribute('class', `node ${states.get(node.id) ?? ''}${stopping.has(node.id) ? ' breakpoint' : ''}`);
  for (const edge of picture.querySelectorAll('.edge')) {
    const [, head] = (edge.querySelector('title')?.textContent ?? '').split('->');
    const carrying = states.get(head) === 'fired' && !merges.has(head);
    edge.classList.toggle('carrying', carrying);
    if (carrying) launchToken(edge, milliseconds);
  }
  const lead = picture.querySelector('.node.stuck') ?? picture.querySelector('.node.fired, .node.waiting');
  if (lead) bringIntoView(picture, lead);
}

export function nodeId({ block, node }: NodeRef): string {
  return `b${block}n${node}`;
}
