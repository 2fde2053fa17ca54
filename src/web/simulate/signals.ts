import type { Netlist } from '../../netlist/model.js';
import type { StepModel } from '../../netlist/step-model.js';
import { internalSignals, PortSide } from '../../sim/signals.js';
import type { SignalInfo } from '../../sim/simulator.js';

function stemOf(name: string): string {
  return /^(.+)\[\d+\]$/.exec(name)?.[1] ?? '';
}

/** The named signals inside. Flattening leaves an instance's bus as wires, `x[1]` and `x[0]`; here it is `x` again. */
function innerSignals(netlist: Netlist): SignalInfo[] {
  const signals = internalSignals(netlist);
  const names = new Set([...netlist.ports, ...signals].map(({ name }) => name));
  const widths = new Map<string, number>();
  for (const stem of signals.map(({ name }) => stemOf(name))) widths.set(stem, (widths.get(stem) ?? 0) + 1);
  // A bus that has lost a wire to another name would show wrong numbers.
  const isWhole = (stem: string, width: number): boolean =>
    !names.has(stem) && Array.from({ length: width }).every((_, bit) => names.has(`${stem}[${bit}]`));
  const buses = new Map([...widths].filter(([stem, width]) => isWhole(stem, width)));
  return signals.flatMap(({ name, nets }): SignalInfo[] => {
    const stem = stemOf(name);
    const width = nets.length === 1 ? buses.get(stem) : undefined;
    if (width === undefined) return [{ name, width: nets.length, role: 'internal' }];
    return name === `${stem}[0]` ? [{ name: stem, width, role: 'internal' }] : [];
  });
}

/** The clocks, the inputs and the outputs, then the named signals inside. */
export function signalsOf(model: StepModel): SignalInfo[] {
  const ports = (role: 'input' | 'output'): SignalInfo[] =>
    new PortSide(model, role).columns.map(({ name, positions }) => ({ name, width: positions.length, role }));
  const clocks = model.clocks.map(({ name }): SignalInfo => ({ name, width: 1, role: 'clock' }));
  return [...clocks, ...ports('input'), ...ports('output'), ...innerSignals(model.netlist)];
}
