import { GatefoldError } from '../../base/errors.js';
import { withCommas } from '../../base/text.js';
import type { Arc, Block } from '../graph/graph.js';
import { freeValues, type Routine, type Step, type Value, VOID } from './ir.js';
import { neededValues } from './prune.js';
import { type BlockDraft, Branch, Region } from './region.js';
import { expandBody, type Linker, type LoopLinkage } from './schemas.js';
import type { Placement } from './spread.js';

const MAX_NODES = 250_000;
/** Gives each routine and each loop a code block. */
class BlockBuilder {
  readonly blocks: Block[] = [];
  private readonly numbers: Map<Routine, number>;
  private count: number;
  private nodes = 0;

  constructor(
    routines: readonly Routine[],
    private readonly constants: ReadonlyMap<Step, readonly Value[]>,
    private readonly placements: ReadonlyMap<Step, Placement>,
  ) {
    this.numbers = new Map(routines.map((routine, number) => [routine, number]));
    this.count = routines.length;
    for (const [number, routine] of routines.entries()) this.procedure(routine, number);
  }

  private linker(owner: string, needed: ReadonlySet<Value>, depth: number): Linker {
    return {
      blockOf: (routine) => this.numbers.get(routine) ?? -1,
      loop: (step) => this.loop(step, owner, needed, depth),
    };
  }

  private procedure({ name, span, params, body }: Routine, number: number): void {
    const draft: BlockDraft = { nodes: [], conditionals: [] };
    const region: Region = new Region(draft, () => continuation);
    const continuation = region.place({ op: 'param', index: 0 }, [], span);
    for (const [i, param] of params.entries()) {
      region.define(param, region.place({ op: 'param', index: i + 1 }, [], span, param.name));
    }
    const [result] = expandBody(body, region, this.linker(name, neededValues(body), 0));
    const sent = region.add(number === 0 ? { op: 'store' } : { op: 'return', index: 0 }, [continuation, result], span);
    region.add({ op: 'finish' }, [region.signal(span, sent)], span);
    const kind = number === 0 ? 'entry' : 'procedure';
    this.save(number, { ...draft, name, kind, span, constants: [], results: number === 0 ? 0 : 1 });
  }

  private loop(step: Step, owner: string, needed: ReadonlySet<Value>, depth: number): LoopLinkage {
    const { span, bodies, op } = step;
    const number = this.count++;
    const linker = this.linker(owner, needed, depth + 1);
    const constants = this.constants.get(step) ?? [];
    const invariants = freeValues(bodies, step.params).filter((value) => !constants.includes(value));
    const circulating = [...step.params, ...invariants];
    const draft: BlockDraft = { nodes: [], conditionals: [] };
    // A token circulates just to trigger the predicate only if something asks for it.
    let trigger: Arc | undefined;
    const region: Region = new Region(draft, () => {
      trigger ??= region.place({ op: 'param', index: circulating.length }, [], span);
      return trigger;
    });
    for (const [index, value] of circulating.entries()) {
      region.define(value, region.place({ op: 'param', index }, [], span, value.name));
    }
    for (const [i, value] of constants.entries()) region.define(value, { kind: 'constant', index: i + 1 });
    const admitted = region.add({ op: 'admit' }, expandBody(bodies[0], region, linker), span);
    const unchanged = trigger ? [...invariants, VOID] : invariants;

    const branch = new Branch(region, admitted, span);
    const [body, exit] = branch.arms;
    const following = expandBody({ ...bodies[1], results: [...bodies[1].results, ...unchanged] }, body, linker);
    for (const [index, value] of following.entries()) body.add({ op: 'next', index }, [value], span);
    const returned = step.outs.flatMap((out, i) =>
      needed.has(out) ? [{ out, value: step.params[i - 1] ?? VOID }] : [],
    );
    for (const [index, { value }] of returned.entries()) {
      const result = exit.token(exit.operand(value), span);
      exit.add({ op: 'return', index }, [{ kind: 'constant', index: 0 }, result], span);
    }
    branch.merge(branch.arms.map((arm) => arm.signal(span)));
    region.add({ op: 'finish' }, [region.signal(span), admitted], span);

    this.save(number, {
      ...draft,
      name: `${owner}.loop${number}`,
      kind: 'loop',
      span,
      constants: ['continuation', ...constants.map(({ name }, i) => name ?? `c${i + 1}`)],
      results: returned.length,
      loop: {
        limit: op.kind === 'loop' ? op.limit : 'default',
        depth,
        spread: false,
        heavy: false,
        ...this.placements.get(step),
      },
    });
    const first = [...step.args.slice(1), ...unchanged];
    return { block: number, constants, first, results: returned.map(({ out }) => out) };
  }

  private save(number: number, block: Omit<Block, 'params'>): void {
    this.nodes += block.nodes.length;
    if (this.nodes > MAX_NODES) {
      throw new GatefoldError(`the program needs more than ${withCommas(MAX_NODES)} graph nodes`, { span: block.span });
    }
    const params = block.nodes.flatMap(({ op }, node) => (op === 'param' ? [node] : []));
    this.blocks[number] = { ...block, params };
  }
}

/** Routine i becomes block i, and the loops follow. The first routine is the entry. */
export function buildBlocks(
  routines: readonly Routine[],
  constants: ReadonlyMap<Step, readonly Value[]>,
  placements: ReadonlyMap<Step, Placement>,
): Block[] {
  return new BlockBuilder(routines, constants, placements).blocks;
}
