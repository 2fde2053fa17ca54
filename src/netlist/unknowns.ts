import { flatten } from './flatten.js';
import { ASSIGNED_X, designOf, faninsOf, GateKind, type Net, type Netlist, NO_NET, type Port } from './model.js';
import { Rewrite } from './rewrite.js';

/**
 * The netlist with a don't-care on each output wherever an assigned `x` decides its value: where it would differ if
 * every `x` read 1, not 0. Three-valued simulation would claim more, some of it wrongly, as for `x & a | ~x & a`.
 * An `x` that a register takes is not followed.
 */
export function withUnknownsAsDontCares(netlist: Netlist): Netlist {
  const { count, kind, output, parameter } = netlist.gates;
  const isUnknown = (gate: number): boolean => kind[gate] === GateKind.Zero && parameter[gate] === ASSIGNED_X;
  if (!kind.some((_, gate) => isUnknown(gate))) return netlist;
  const rewrite = new Rewrite(netlist);
  /** For each net that an `x` reaches, its value if that reads 1. */
  const raised = new Map<Net, Net>();
  for (let gate = 0; gate < count; gate++) {
    rewrite.copy(gate);
    const inputs = faninsOf(netlist.gates, gate);
    if (isUnknown(gate)) raised.set(output[gate], rewrite.add(GateKind.One, []));
    else if (inputs.some((net) => raised.has(net))) {
      const plain =
        kind[gate] === GateKind.Tristate ? GateKind.And : kind[gate] === GateKind.Resolve ? GateKind.Or : kind[gate];
      raised.set(
        output[gate],
        rewrite.add(
          plain as GateKind,
          inputs.map((net) => raised.get(net) ?? net),
          undefined,
          parameter[gate],
        ),
      );
    }
  }
  if (!netlist.outputs.some(({ net }) => raised.has(net))) return netlist;
  const ports = netlist.ports.map((port): Port => {
    if (port.direction === 'input' || !port.nets.some((net) => raised.has(net))) return port;
    const dontCares = port.nets.map((net, bit) => {
      const stated = port.dontCares?.[bit] ?? NO_NET;
      const other = raised.get(net);
      if (other === undefined) return stated;
      const differs = rewrite.add(GateKind.Xor, [net, other]);
      return stated === NO_NET ? differs : rewrite.add(GateKind.Or, [stated, differs]);
    });
    return { ...port, dontCares };
  });
  return {
    ...flatten(designOf({ ...rewrite.finish(), ports })),
    cutInstances: netlist.cutInstances,
    warnings: netlist.warnings,
  };
}
