import type { SignalInfo } from '../../sim/simulator.js';

/** Flattening leaves a bus inside an instance as single wires, `x[1]` and `x[0]`. This shows them as `x` again. */
export function withInnerBuses(signals: readonly SignalInfo[]): SignalInfo[] {
  const names = new Set(signals.map(({ name }) => name));
  const stemOf = ({ name, width, role }: SignalInfo): string =>
    (role === 'internal' && width === 1 && /^(.+)\[\d+\]$/.exec(name)?.[1]) || '';
  const widths = new Map<string, number>();
  for (const stem of signals.map(stemOf)) widths.set(stem, (widths.get(stem) ?? 0) + 1);
  // A bus that has lost a wire to another name would show wrong numbers.
  const buses = new Map(
    [...widths].filter(
      ([stem, width]) =>
        !names.has(stem) &&
        Array.from({ length: width }, (_, bit) => `${stem}[${bit}]`).every((name) => names.has(name)),
    ),
  );
  return signals.flatMap((signal) => {
    const name = stemOf(signal);
    const width = buses.get(name);
    if (width === undefined) return signal;
    return signal.name === `${name}[0]` ? { ...signal, name, width } : [];
  });
}
