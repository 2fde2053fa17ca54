// What the names of the inputs suggest about their buses. These are guesses, and steer the search only.

/** A bus this narrow is more likely to select than to be data. */
const CONTROL_WIDTH = 6;
const NUMBERED = /^(.*?)(\d{1,9})(\D*)$/;

/** The last number in each name, which for the bit of a bus is its index; else 0. */
export function bitNumbers(names: readonly string[]): Int32Array {
  return Int32Array.from(names, (name) => Number(NUMBERED.exec(name)?.[2] ?? 0));
}

/**
 * The inputs with control first, and then the bits of the data buses interleaved from the top, as comparators and
 * adders need in a BDD. Undefined if the names show fewer than two data buses.
 */
export function interleavedOrder(names: readonly string[]): number[] | undefined {
  const buses = names.map((name) => name.replace(NUMBERED, '$1 $3'));
  const widths = new Map<string, number>();
  for (const bus of buses) widths.set(bus, (widths.get(bus) ?? 0) + 1);
  if ([...widths.values()].filter((width) => width > CONTROL_WIDTH).length < 2) return undefined;
  const ranks = bitNumbers(names).map((bit, i) => ((widths.get(buses[i]) as number) > CONTROL_WIDTH ? bit : 2 ** 30));
  return Array.from(names.keys()).sort((a, b) => ranks[b] - ranks[a]);
}
