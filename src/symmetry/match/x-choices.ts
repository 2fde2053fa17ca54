// Three-valued simulation gives `w & a | ~w & a` the value x when w is x, although it is `a` whatever w is. So a row is
// a don't-care only once two choices of the x's are known to give the output two values.
import type { Budget } from '../../base/budget.js';
import { Aig, FALSE, type Literal, TRUE } from '../../logic/aig.js';
import { ConeWalker } from '../../logic/cone.js';
import { evaluate } from '../../logic/evaluate.js';
import { type SatStatus, Solver } from '../../logic/sat/solver.js';
import { gateLiteral } from '../../netlist/gate-logic.js';
import { ASSIGNED_X, faninsOf, GateKind, type Net, type Netlist } from '../../netlist/model.js';

const WORK_PER_COPIED_NODE = 0.2;

/** A netlist without memories, lowered into `aig`. */
export interface Lowered {
  readonly netlist: Netlist;
  readonly aig: Aig;
  /** The net of each of the graph's inputs. */
  readonly sources: readonly Net[];
  /** For each net, its value when every x is 0, and where three-valued simulation gives it a value. */
  readonly values: Int32Array;
  readonly specified: Int32Array;
}

function isX({ gates }: Netlist, gate: number): boolean {
  return gates.kind[gate] === GateKind.Zero && gates.parameter[gate] === ASSIGNED_X;
}

/**
 * The outputs that three-valued simulation may leave unknown in error: those that an x reaches by two paths, or through
 * a table. A net that is assigned x has one value, but each `x` in an expression has its own, though they share a net.
 */
function doubtfulOutputs({ netlist, specified }: Lowered, outputs: ReadonlyMap<string, Net>): [string, Net][] {
  const { gates } = netlist;
  const drivers = new Int32Array(netlist.netCount);
  for (let gate = 0; gate < gates.count; gate++) drivers[gates.output[gate]] = gate;
  return [...outputs].filter(([, root]) => {
    const reached = new Set([drivers[root]]);
    for (const gate of reached) {
      if (gates.kind[gate] === GateKind.Cover || gates.kind[gate] === GateKind.Lut) return true;
      for (const net of faninsOf(gates, gate)) {
        const driver = drivers[net];
        if (specified[net] === TRUE || (isX(netlist, driver) && gates.implied[driver])) continue;
        if (reached.has(driver)) return true;
        reached.add(driver);
      }
    }
    return false;
  });
}

/** The rows on which the doubtful outputs of a design are shown to depend on an x, which grow as choices are added. */
export class XChoices {
  /** For each doubtful output, where no choice so far has changed it. */
  readonly specified: Map<string, Literal> = new Map();
  /** The design with an input for each x, after its own. */
  private readonly open: Aig = new Aig();
  /** For each doubtful output, its literal in `open`, and its value in the design when every x is 0. */
  private readonly outputs: Map<string, { readonly root: Literal; readonly value: Literal }> = new Map();

  constructor(
    private readonly lowered: Lowered,
    outputs: ReadonlyMap<string, Net>,
    private readonly budget: Budget,
  ) {
    const doubtful = doubtfulOutputs(lowered, outputs);
    if (doubtful.length === 0) return;
    const { literals, likely } = this.build();
    for (const [name, net] of doubtful) this.outputs.set(name, { root: literals[net], value: lowered.values[net] });
    this.add(likely);
    this.add(likely.map(() => TRUE));
  }

  /** Seeks a choice that changes an output on this pattern of the design's inputs, and adds it if there is one. */
  widen(name: string, pattern: readonly number[]): SatStatus {
    const { open, budget } = this;
    const output = this.outputs.get(name);
    if (!output) return 'unsatisfiable';
    const [value] = evaluate(this.lowered.aig, [output.value], pattern);
    const solver = new Solver(open);
    const status = solver.solve([...pattern.map((bit, i) => open.inputs[i] ^ bit ^ 1), output.root ^ value], {
      budget,
    });
    if (status === 'satisfiable') this.add(Array.from(solver.pattern().subarray(pattern.length)));
    solver.dispose();
    return status;
  }

  /** Fills `open`. `likely` is what synthesis would choose: an x on one side of a multiplexer copies the other side. */
  private build(): { literals: Int32Array; likely: Literal[] } {
    const { netlist, sources, values } = this.lowered;
    const { gates } = netlist;
    const literals = new Int32Array(netlist.netCount);
    const shared = new Set<Net>();
    const likely: Literal[] = [];
    const unknown = (guess: Literal): Literal => {
      likely.push(guess);
      return this.open.addInput();
    };
    for (const net of sources) literals[net] = this.open.addInput();
    for (let gate = 0; gate < gates.count; gate++) {
      if (!isX(netlist, gate)) {
        const fanins = faninsOf(gates, gate);
        const guess = (pin: number): Literal =>
          gates.kind[gate] === GateKind.Mux && pin > 0 ? values[fanins[3 - pin]] : FALSE;
        const inputs = Array.from(fanins, (net, pin) => (shared.has(net) ? unknown(guess(pin)) : literals[net]));
        literals[gates.output[gate]] = gateLiteral(this.open, netlist, gate, inputs);
      } else if (gates.implied[gate]) shared.add(gates.output[gate]);
      else literals[gates.output[gate]] = unknown(FALSE);
    }
    return { literals, likely };
  }

  /** A choice gives each x a function of the design's inputs. */
  private add(choice: readonly Literal[]): void {
    const { aig } = this.lowered;
    const inputs = [...aig.inputs, ...choice];
    const roots = [...this.outputs.values()].map(({ root }) => root);
    const copies = new ConeWalker(this.open).copy(roots, aig, (position) => inputs[position]);
    this.budget.charge(WORK_PER_COPIED_NODE * this.open.size);
    for (const [k, [name, { value }]] of [...this.outputs].entries()) {
      this.specified.set(name, aig.and(this.specified.get(name) ?? TRUE, aig.xor(value, copies[k]) ^ 1));
    }
  }
}
