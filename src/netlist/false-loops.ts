// A loop of gates is false if, whatever the inputs, some gate on it ignores the rest (Malik, "Analysis of Cyclic
// Combinational Circuits"). Malik decides that with BDDs; here the nets that steer the loop are tried case by case.
import { faninsOf, GateKind, type Module, type Net } from './model.js';
import { topologicalOrder } from './order.js';
import { Problems } from './problems.js';
import { Rewrite } from './rewrite.js';

/** Besides 0 and 1: a value that the case at hand leaves open, and one that may still depend on the loop. */
const SETTLED = 2;
const UNSETTLED = 3;
/** The most gates that are evaluated in all, nets that are fixed at once, and gates that the copies may have. */
const MAX_WORK = 20_000_000;
const MAX_FIXED = 16;
const MAX_COPIED = 1_000_000;
/** A net that steers the loop is traced back to its sources only through this many gates. */
const MAX_CONE = 40;

/** Marks the gates that both follow a loop and feed one. */
function loopGates({ gates }: Module, driver: Int32Array, order: Int32Array): Uint8Array {
  const inside = new Uint8Array(gates.count).fill(1);
  // In this order only a loop makes a gate read a later one.
  for (const gate of order) inside[gate] = Number(faninsOf(gates, gate).some((net) => inside[driver[net]]));
  const readers = new Int32Array(gates.count);
  for (const gate of order)
    if (inside[gate]) for (const net of faninsOf(gates, gate)) if (driver[net] >= 0) readers[driver[net]]++;
  for (const gate of order.toReversed()) {
    if (!inside[gate] || readers[gate] > 0) continue;
    inside[gate] = 0;
    for (const net of faninsOf(gates, gate)) if (driver[net] >= 0) readers[driver[net]]--;
  }
  return inside;
}

class CaseAnalysis {
  /** The most passes over the loop that any case needs. */
  passes = 1;
  readonly loop: Int32Array;
  private readonly inside: Uint8Array;
  /** The values with no net fixed, and those of the case at hand. */
  private readonly start: Uint8Array;
  private readonly values: Uint8Array;
  /** For each net that may steer a gate of the loop, the nets that it is a function of. */
  private readonly sources: Map<Net, Net[]> = new Map();
  private readonly cone: Int32Array;
  private work = 0;

  constructor(
    private readonly module: Module,
    private readonly driver: Int32Array,
    order: Int32Array,
  ) {
    const { output } = module.gates;
    this.inside = loopGates(module, driver, order);
    this.loop = order.filter((gate) => this.inside[gate]);
    this.values = new Uint8Array(module.netCount).fill(SETTLED);
    for (const gate of order) this.values[output[gate]] = this.inside[gate] ? UNSETTLED : this.evaluate(gate);
    this.start = this.values.slice();
    const steering = new Set<number>();
    for (const gate of this.loop) for (const net of this.controlsOf(gate)) this.trace(net, steering);
    this.cone = order.filter((gate) => steering.has(gate));
  }

  /** Whether the loop settles in every case that agrees with `fixed`. */
  settles(fixed: Map<Net, number>): boolean {
    const open = this.simulate(fixed);
    if (open.length === 0) return true;
    const net = fixed.size < MAX_FIXED && this.work < MAX_WORK ? this.mostSteering(open, fixed) : undefined;
    if (net === undefined) return false;
    return [0, 1].every((value) => this.settles(new Map(fixed).set(net, value)));
  }

  private controlsOf(gate: number): Net[] {
    const kind = this.module.gates.kind[gate];
    const pins = [...faninsOf(this.module.gates, gate)];
    const steers = (kind >= GateKind.And && kind <= GateKind.Nor) || kind === GateKind.Tristate;
    return (kind === GateKind.Mux ? pins.slice(0, 1) : steers ? pins : []).filter((net) => this.start[net] === SETTLED);
  }

  private trace(root: Net, steering: Set<number>): void {
    if (this.sources.has(root)) return;
    const nets = new Set([root]);
    for (const net of nets) {
      if (this.driver[net] >= 0 && nets.size <= MAX_CONE)
        for (const input of faninsOf(this.module.gates, this.driver[net])) nets.add(input);
    }
    const isSmall = nets.size <= MAX_CONE;
    this.sources.set(
      root,
      isSmall ? [...nets].filter((net) => this.driver[net] < 0 && this.start[net] === SETTLED) : [root],
    );
    if (isSmall) for (const net of nets) if (this.driver[net] >= 0) steering.add(this.driver[net]);
  }

  /** The gates of one loop that the case at hand leaves closed, found by going back from a gate that has not settled. */
  private closedLoop(from: number): number[] {
    const { gates } = this.module;
    const path = new Map<number, number>();
    let gate = from;
    while (!path.has(gate)) {
      path.set(gate, path.size);
      const pins = faninsOf(gates, gate);
      const select = gates.kind[gate] === GateKind.Mux ? this.values[pins[0]] : SETTLED;
      gate =
        this.driver[
          select < SETTLED
            ? pins[2 - select]
            : (pins.find((net) => this.values[net] === UNSETTLED) ?? gates.output[gate])
        ];
    }
    return [...path.keys()].slice(path.get(gate));
  }

  /** The net that bears most on the gates of one closed loop. */
  private mostSteering(open: Int32Array, fixed: ReadonlyMap<Net, number>): Net | undefined {
    const scores = new Map<Net, number>();
    for (const control of this.closedLoop(open[0]).flatMap((gate) => this.controlsOf(gate))) {
      const free =
        this.values[control] === SETTLED ? (this.sources.get(control) ?? []).filter((net) => !fixed.has(net)) : [];
      for (const net of free) scores.set(net, (scores.get(net) ?? 0) + 1 / free.length);
    }
    return [...scores].sort((a, b) => b[1] - a[1])[0]?.[0];
  }

  /** Passes over the loop until nothing changes, and returns the gates that have not settled. */
  private simulate(fixed: ReadonlyMap<Net, number>): Int32Array {
    const { values, loop } = this;
    const { output } = this.module.gates;
    values.set(this.start);
    for (const [net, value] of fixed) values[net] = value;
    for (const gate of this.cone) if (!fixed.has(output[gate])) values[output[gate]] = this.evaluate(gate);
    for (let pass = 1; ; pass++) {
      let changed = false;
      for (const gate of loop) {
        const value = this.evaluate(gate);
        changed ||= value !== values[output[gate]];
        values[output[gate]] = value;
      }
      this.work += loop.length + values.length / 64;
      const open = loop.filter((gate) => values[output[gate]] === UNSETTLED);
      if (open.length === 0) this.passes = Math.max(this.passes, pass);
      if (open.length === 0 || !changed || this.work > MAX_WORK) return open;
    }
  }

  private evaluate(gate: number): number {
    const { values } = this;
    const { faninStart, fanins } = this.module.gates;
    const kind = this.module.gates.kind[gate];
    const from = faninStart[gate];
    if (kind <= GateKind.One) return kind;
    if (kind === GateKind.Mux && values[fanins[from]] < SETTLED) return values[fanins[from + 2 - values[fanins[from]]]];
    const isAnd = (kind >= GateKind.Buffer && kind <= GateKind.Nand) || kind === GateKind.Tristate;
    const isOr = kind === GateKind.Or || kind === GateKind.Nor || kind === GateKind.Resolve;
    const inverts = Number(
      kind === GateKind.Not || kind === GateKind.Nand || kind === GateKind.Nor || kind === GateKind.Xnor,
    );
    let worst = 0;
    let parity = 0;
    for (let pin = from; pin < faninStart[gate + 1]; pin++) {
      const value = values[fanins[pin]];
      if ((isAnd && value === 0) || (isOr && value === 1)) return value ^ inverts;
      worst = Math.max(worst, value);
      parity ^= value;
    }
    if (worst >= SETTLED) return worst;
    if (isAnd || isOr) return Number(isAnd) ^ inverts;
    return kind === GateKind.Xor || kind === GateKind.Xnor ? parity ^ inverts : SETTLED;
  }
}

/**
 * The module without loops, if all of them are shown to be false; with a gate of one, for a message. The gates of the
 * loops are repeated as often as a value may have to go round, and the last copy drives the original nets.
 */
export function openFalseLoops(
  module: Module,
  driver: Int32Array,
): { readonly module: Module; readonly gate: number } | undefined {
  const { count, kind, output, parameter } = module.gates;
  const analysis = new CaseAnalysis(module, driver, topologicalOrder(module, driver, new Problems()));
  const { loop } = analysis;
  if (!analysis.settles(new Map()) || analysis.passes * loop.length > MAX_COPIED) return undefined;
  const rewrite = new Rewrite(module);
  const zero = rewrite.add(GateKind.Zero, []);
  const latest = new Map<Net, Net>(Array.from(loop, (gate) => [output[gate], zero]));
  for (let gate = 0; gate < count; gate++) if (!latest.has(output[gate])) rewrite.copy(gate);
  for (let pass = 1; pass <= analysis.passes; pass++) {
    for (const gate of loop) {
      const given = faninsOf(module.gates, gate);
      const inputs = given.map((net) => latest.get(net) ?? net);
      const net = pass === analysis.passes ? output[gate] : rewrite.newNet();
      if (net === output[gate] && inputs.every((input, pin) => input === given[pin])) rewrite.copy(gate);
      else rewrite.add(kind[gate] as GateKind, inputs, net, parameter[gate]);
      latest.set(output[gate], net);
    }
  }
  return { module: rewrite.finish(), gate: loop.find((gate) => module.netName(output[gate]) !== undefined) ?? loop[0] };
}
