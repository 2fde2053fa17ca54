// What the kernel shares with its caller: a count of work, and seeded random numbers.

/** Charges these ticks to the caller's budget, and says whether that is spent. */
declare function charge(ticks: f64): bool;

/** A tick is about the cost of visiting one clause, or of walking one node. */
let ticks: i64 = 0;
let charged: i64 = 0;
let randomState: u64 = 1;

export function tick(count: i32): void {
  ticks += count;
}

export function allTicks(): i64 {
  return ticks;
}

export function unchargedTicks(): f64 {
  return <f64>(ticks - charged);
}

/** The ticks since the last call. */
export function takeTicks(): f64 {
  const taken = ticks - charged;
  charged = ticks;
  return <f64>taken;
}

export function budgetSpent(): bool {
  return charge(takeTicks());
}

export function seedRandom(seed: i32): void {
  randomState = <u64>seed;
}

/** SplitMix64, by Steele, Lea and Flood. */
export function randomBits(): u64 {
  randomState += wide(0x9e3779b9, 0x7f4a7c15);
  let bits = randomState;
  bits = (bits ^ (bits >> 30)) * wide(0xbf58476d, 0x1ce4e5b9);
  bits = (bits ^ (bits >> 27)) * wide(0x94d049bb, 0x133111eb);
  return bits ^ (bits >> 31);
}

export function randomBelow(bound: i32): i32 {
  return <i32>(((randomBits() >> 32) * <u64>bound) >> 32);
}

function wide(high: u32, low: u32): u64 {
  return ((<u64>high) << 32) | low;
}
