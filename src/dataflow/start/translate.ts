import type { Graph } from '../graph/graph.js';
import { frameKind } from '../quanta/manager.js';
import { partition } from '../quanta/partition.js';
import type { Quantum } from '../quanta/plan.js';
import { awaitedAt } from '../runtime/deadlock.js';
import { BlockWriter } from './block-writer.js';
import { memoryHandlers } from './handlers.js';
import { counterOf, writeHandlers } from './inlets.js';
import { type CodeBlock, Op, Register, type StartCode, type Watch } from './instructions.js';
import { link } from './link.js';
import { CACHED_REGISTERS } from './register-cache.js';
import { registerName } from './statements.js';
import { ThreadWriter } from './threads.js';

/** A thread that is sure to be the last thing in its frame, and so can release it without a counter. */
function lastThread({ plan, sync }: BlockWriter): Quantum | undefined {
  if (sync.total > 1) return undefined;
  return plan.quanta.find((quantum) => {
    const { counted, waiters } = sync.ends[quantum.id];
    const isPlain = sync.isThread(quantum) && quantum.region.id === 0 && !sync.armsSpeak(quantum);
    return counted && waiters.length === 0 && isPlain;
  });
}

/** The counters of the threads that close cycles of definitions. */
function watches(out: BlockWriter): Watch[] {
  return out.plan.quanta.flatMap((quantum) =>
    quantum.items
      .flatMap(({ node }) => awaitedAt(out.plan.block.nodes[node]))
      .flatMap((wait) =>
        wait.kind === 'value' ? [{ ...wait, slot: out.layout.slotOf(counterOf(out, quantum)) }] : [],
      ),
  );
}

function writeBlock(out: BlockWriter): CodeBlock {
  const { block, quanta } = out.plan;
  const last = lastThread(out);
  for (const quantum of quanta.filter((candidate) => out.sync.isThread(candidate))) {
    const thread = new ThreadWriter(out);
    out.lines.push(out.label(`t${quantum.id}_D`));
    thread.items(quantum);
    if (quantum === last) thread.finish();
    else thread.announce(quantum);
    out.emit(Op.next);
  }
  if (!last) {
    out.lines.push(out.label('end_D'));
    new ThreadWriter(out).finish();
    out.emit(Op.next);
  }
  writeHandlers(out, last);
  const inlets = out.isClosure ? out.label('inlets_S').label : undefined;
  return { name: block.name, inlets, watches: watches(out), ...frameKind(block, out.layout.size) };
}

/** Compiles a graph to threads for the data processor and handlers for the synchronisation coprocessor. */
export function translate(graph: Graph): StartCode {
  const closures = new Set(graph.shapes.map(({ closure }) => closure?.block));
  const writers = partition(graph).map((plan, number) => new BlockWriter(graph, plan, number, closures.has(number)));
  const blocks = writers.map(writeBlock);
  const { source, shapes, arity } = graph;
  return {
    source,
    shapes,
    arity,
    blocks,
    ...link([...memoryHandlers(), ...writers.flatMap(({ lines }) => lines)]),
    registers: Array.from({ length: Register.general + 1 + CACHED_REGISTERS }, (_, register) => registerName(register)),
    main: writers[0].label('t0_D').label,
    assembled: false,
  };
}
