import { flatten } from './flatten.js';
import { stateNames } from './lower.js';
import { designOf, GateKind, type Net, type Netlist, NO_NET, type Register } from './model.js';
import { Rewrite } from './rewrite.js';

export function hasAsynchronousPin({ set, reset }: Register): boolean {
  return set !== NO_NET || reset !== NO_NET;
}

/**
 * The netlist with each asynchronous set and reset turned into gates before and after its register. The two behave
 * alike provided that every pulse on those pins lasts over a clock edge.
 */
export function withSynchronousResets(netlist: Netlist): Netlist {
  const rewrite = new Rewrite(netlist);
  for (let gate = 0; gate < netlist.gates.count; gate++) rewrite.copy(gate);
  const names = stateNames(netlist);
  const registers = netlist.registers.map((register, index) => {
    if (!hasAsynchronousPin(register)) return register;
    const { set, reset } = register;
    const released = reset === NO_NET ? [] : [rewrite.add(GateKind.Not, [reset])];
    const forced = (value: Net, output?: Net): Net => {
      const raised = set === NO_NET ? value : rewrite.add(GateKind.Or, [value, set]);
      return rewrite.add(GateKind.And, [raised, ...released], output);
    };
    const q = rewrite.newNet(`${names[index]}.state`);
    forced(q, register.q);
    return { ...register, d: forced(register.d), q, set: NO_NET, reset: NO_NET };
  });
  return flatten(designOf({ ...rewrite.finish(), registers }));
}
