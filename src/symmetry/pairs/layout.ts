// The records in the flip simulator's memory, as offsets in bytes.

/** A row holds one bit for each of 256 patterns, as two vectors. */
export const ROW_BYTES = 32;
export const HALVES: readonly number[] = [0, 16];

/** The fixed places at the start of memory. The records of the nodes follow them, node 0 first. */
export const USEFUL_LANES = 0;
export const NODES = 128;

/** A node's record: its row, the row before any flip, its fanins' addresses and inversions, and its fanout list. */
export const Node = { value: 0, base: 32, fanin0: 64, invert0: 68, fanin1: 72, invert1: 76, from: 80, to: 84 } as const;
export const NODE_BYTES = 96;

/**
 * A slot tells how one output answers the flip of one input, in rows: the input's value; where the output changes;
 * where it is specified after the flip; where it is specified on both sides and changes; and where it is and does not.
 */
export const Slot = { input: 0, change: 32, specified: 64, differs: 96, agrees: 128 } as const;
export const SLOT_BYTES = 160;

/** A tap names a slot to fill after a flip, with the records of the output's value and care, and care's inversion. */
export const Tap = { slot: 0, value: 4, care: 8, invertCare: 12 } as const;
export const TAP_BYTES = 16;

/** An output's record: where its slots and its ledger's arrays are, and the record and inversion of its care. */
export const Output = {
  inputs: 0,
  slots: 4,
  open: 8,
  openInRow: 12,
  dependence: 16,
  care: 20,
  invertCare: 24,
  openPairs: 28,
} as const;
export const OUTPUT_BYTES = 32;
