/** Two-input XOR gates. Signals are numbered from the inputs on, and each gate adds one. */
export interface XorNetwork {
  readonly gates: readonly { readonly first: number; readonly second: number }[];
  /** The signal of each sum. */
  readonly signals: readonly number[];
}

/**
 * Gates that compute some sums of inputs, none empty. The pair that the most sums share is built first (Paar),
 * after each sum has been rewritten through a smaller one wherever that shortens it.
 */
export function xorNetwork(sums: readonly (readonly number[])[], inputs: number): XorNetwork {
  const gates: { first: number; second: number }[] = [];
  const signals: number[] = [];
  // Until a sum is finished, the others name it by a negative number.
  const terms = throughEachOther(sums).map((sum) => new Set(sum));
  const replace = (old: readonly number[], signal: number): void => {
    for (const sum of terms) {
      if (!old.every((term) => sum.has(term))) continue;
      for (const term of old) sum.delete(term);
      sum.add(signal);
    }
  };
  for (;;) {
    const done = terms.findIndex((sum, i) => signals[i] === undefined && sum.size === 1 && [...sum][0] >= 0);
    const pair = done < 0 ? commonestPair(terms) : undefined;
    if (pair) replace([pair.first, pair.second], inputs + gates.push(pair) - 1);
    else if (done < 0) return { gates, signals };
    else {
      [signals[done]] = terms[done];
      replace([~done], signals[done]);
    }
  }
}

/** Writes each sum as an earlier one, `~index`, and the inputs in which they differ, if that takes fewer terms. */
function throughEachOther(sums: readonly (readonly number[])[]): (readonly number[])[] {
  const result = [...sums];
  const order = [...sums.keys()].filter((i) => sums[i].length > 1).sort((a, b) => sums[a].length - sums[b].length);
  for (const [rank, index] of order.entries()) {
    for (const earlier of order.slice(0, rank)) {
      const rest = addSums(sums[index], sums[earlier]);
      if (rest.length + 1 < result[index].length) result[index] = [~earlier, ...rest];
    }
  }
  return result;
}

/** The inputs that are in exactly one of two sums, ascending. */
export function addSums(a: readonly number[], b: readonly number[]): number[] {
  return [...a.filter((input) => !b.includes(input)), ...b.filter((input) => !a.includes(input))].sort((x, y) => x - y);
}

function commonestPair(sums: readonly ReadonlySet<number>[]): { first: number; second: number } | undefined {
  const counts = new Map<string, number>();
  let best: { first: number; second: number } | undefined;
  let most = 0;
  for (const sum of sums) {
    const ready = [...sum].filter((term) => term >= 0).sort((a, b) => a - b);
    for (const [i, second] of ready.entries()) {
      for (const first of ready.slice(0, i)) {
        const count = (counts.get(`${first} ${second}`) ?? 0) + 1;
        counts.set(`${first} ${second}`, count);
        if (count <= most) continue;
        most = count;
        best = { first, second };
      }
    }
  }
  return best;
}
