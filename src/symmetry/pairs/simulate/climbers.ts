import type { Random } from '../../../base/random.js';
import type { Output } from '../output.js';
import type { FlipSimulator } from './flip-simulator.js';
import { HELD, LANES_PER_SEED, SEEDS_PER_ROUND, type Seed } from './patterns.js';

/** A climber starts afresh after this many rounds without finding an input. */
const PATIENCE = 6;
/** A new climber takes the output with most open pairs among this many. */
const TOURNAMENT = 4;

interface Climber {
  readonly output: Output;
  /** The inputs that have mattered on its way. */
  readonly found: Uint8Array;
  seed: Seed;
  stalled: number;
}

/**
 * Looks for patterns that random simulation never meets, such as a product that lies just at a power of two. Each
 * climber keeps to one output. It holds the inputs that have mattered on its way, varies the others and the latest
 * finds, and moves to the lane on which most new inputs matter: in effect a bisection towards the output's boundary.
 */
export class Climbers {
  private readonly climbers: Climber[] = [];

  constructor(
    private readonly simulator: FlipSimulator,
    private readonly random: Random,
  ) {}

  /** The seeds of the next round, which must simulate these outputs. */
  seeds(outputs: readonly Output[]): Seed[] {
    for (let i = 0; i < SEEDS_PER_ROUND; i++) {
      const climber = this.climbers[i];
      if (!climber || climber.stalled >= PATIENCE || climber.output.ledger.settled)
        this.climbers[i] = this.start(outputs);
    }
    return this.climbers.map(({ seed }) => seed);
  }

  /** Moves each climber, after the round of its seed. */
  advance(): void {
    for (const [i, climber] of this.climbers.entries()) {
      const { output, found } = climber;
      let best: { codes: Uint8Array; finds: number } | undefined;
      for (let lane = 0; lane < LANES_PER_SEED; lane++) {
        const codes = this.simulator.readLane(output, LANES_PER_SEED * i + lane);
        let finds = 0;
        for (let a = 0; a < codes.length; a++) if (codes[a] >= HELD && !found[a]) finds++;
        if (finds > (best?.finds ?? 0)) best = { codes, finds };
      }
      climber.stalled = best ? 0 : climber.stalled + 1;
      if (!best) continue;
      const { codes } = best;
      climber.seed = { inputs: output.inputs, codes: codes.map((code, a) => (code & 1) + HELD * found[a]) };
      for (let a = 0; a < codes.length; a++) if (codes[a] >= HELD) found[a] = 1;
    }
  }

  private start(outputs: readonly Output[]): Climber {
    const { random } = this;
    const entrants = Array.from({ length: TOURNAMENT }, () => random.pick(outputs));
    const output = entrants.reduce((a, b) => (a.ledger.openPairs > b.ledger.openPairs ? a : b));
    const { inputs } = output;
    const density = random.pick([0.5, 0.5, 0.5, 0.1, 0.9]);
    const codes = Uint8Array.from(inputs, () => Number(random.fraction() < density));
    return { output, found: new Uint8Array(inputs.length), seed: { inputs, codes }, stalled: 0 };
  }
}
