import type { Attempt } from './attempt.js';
import type { Checker } from './checker.js';
import { guessMapping } from './guess.js';
import type { Partition } from './partition.js';
import type { Mapping, Vertex } from './ports.js';
import type { Side } from './side.js';

/** The circuit into which the first is to be mapped, which may be the first itself. */
export interface Target {
  readonly side: Side;
  readonly checker: Checker;
}

/** Follows an attempt's path in the target, trying the images that each step allows. */
export class Descent {
  /** `orbitSize` gives the size of a step's base's orbit, under the symmetries that fix all the steps above it. */
  constructor(
    private readonly attempt: Attempt,
    private readonly target: Target,
    private readonly orbitSize: (depth: number) => Promise<number>,
  ) {}

  /** A proved mapping that takes the path's partition at `depth` to this one. */
  async from(partition: Partition, depth: number): Promise<Mapping | undefined> {
    const { attempt } = this;
    const guess = guessMapping(attempt.partitionAt(depth), partition);
    const verdict = await (guess && attempt.check(this.target.checker, guess));
    if (verdict === 'proved') return guess;
    const step = attempt.path.at(depth);
    if (!step) return attempt.deadEnd();
    if (step.base !== undefined) return this.tryImages(partition, depth, step.base);
    const next = this.follow(partition, depth, partition.membersOfAll(step.free));
    return next && this.from(next, depth + 1);
  }

  /** What becomes of a partition when these vertices stand for those of the step, unless it shows that they cannot. */
  follow(partition: Partition, depth: number, images: readonly Vertex[]): Partition | undefined {
    const { attempt } = this;
    const next = attempt.singleOut(this.target.side, partition, images);
    return next.agreesWith(attempt.path[depth].after) ? next : attempt.deadEnd();
  }

  /** If one image works then a whole orbit of them does, so the last few need never be tried. */
  private async tryImages(partition: Partition, depth: number, base: Vertex): Promise<Mapping | undefined> {
    const { attempt } = this;
    const { doubts } = attempt;
    const images = Array.from(partition.members(attempt.partitionAt(depth).colours[base]));
    images.sort((a, b) => Number(b === base) - Number(a === base));
    for (let i = 0, orbit = 1; i + orbit <= images.length; i++) {
      const next = this.follow(partition, depth, [images[i]]);
      if (!next) continue;
      const mapping = await this.from(next, depth + 1);
      if (mapping) return mapping;
      // Only a deep failure makes the orbit worth finding. After a doubt, another image may have an easier proof.
      orbit = attempt.doubts === doubts ? await this.orbitSize(depth) : 1;
    }
    return undefined;
  }
}
