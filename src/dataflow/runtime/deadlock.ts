import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import { counted } from '../../base/text.js';
import type { Node } from '../graph/graph.js';
import type { Heap } from './heap.js';
import type { Wait } from './machine.js';

const MAX_PLACES = 8;
const MAX_BARRIERS = 3;
const HOLDS_BACK = "this barrier holds back its loop's next iteration; brackets around the body would let that start";
/** Reads come first, since the other waits usually follow from them. */
const RANK: Readonly<Record<Wait['kind'], number>> = { cell: 0, value: 1, bound: 2 };

function explain(wait: Wait, others: number, heap: Heap): string {
  const more = others > 0 ? ` (and ${counted(others, 'more wait')} here)` : '';
  if (wait.kind === 'bound') return `this loop waits at its bound for an earlier iteration to end${more}`;
  if (wait.kind === 'value') return `this waits for ${wait.what}${more}`;
  return `this waits for ${heap.describeCell(wait.address)}, which is empty${more}`;
}

/** The error that lists each waiting place of the source once. */
export function deadlock(
  waits: readonly Wait[],
  heap: Heap,
  fallback: Span,
  hint?: string,
  loopBarriers: readonly Span[] = [],
): GatefoldError {
  const places = new Map<string, { readonly wait: Wait; others: number }>();
  for (const wait of waits) {
    const key = `${wait.kind} ${wait.span?.start} ${wait.span?.end}`;
    const known = places.get(key);
    if (known) known.others++;
    else places.set(key, { wait, others: 0 });
  }
  const [first, ...rest] = [...places.values()]
    .sort(({ wait: a }, { wait: b }) => RANK[a.kind] - RANK[b.kind] || (a.span?.start ?? 0) - (b.span?.start ?? 0))
    .map(({ wait, others }) => ({ message: explain(wait, others, heap), span: wait.span }));
  const omitted =
    rest.length >= MAX_PLACES ? [{ message: `${counted(rest.length - MAX_PLACES + 1, 'more place')} left out` }] : [];
  const barriers = loopBarriers.slice(0, MAX_BARRIERS).map((span) => ({ message: HOLDS_BACK, span }));
  return new GatefoldError(`deadlock: ${first?.message ?? 'the program stopped without giving a result'}`, {
    span: first?.span ?? fallback,
    notes: [...rest.slice(0, MAX_PLACES - 1), ...omitted, ...barriers],
    hint:
      hint ??
      (waits.some(({ kind }) => kind === 'bound')
        ? 'an iteration may need a value from one that its bound keeps from starting'
        : 'look for a cell that nothing writes, or for values that need each other'),
  });
}

/** What a token that rests at a node has to tell. Most only wait for some other wait, and tell nothing. */
export function awaitedAt(node: Node): Wait[] {
  if (node.op !== 'gate' || !node.awaits) return [];
  return [{ kind: 'value', what: `${node.awaits}, whose definition leads back to itself`, span: node.span }];
}
