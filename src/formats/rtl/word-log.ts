import type { Span } from '../../base/source.js';
import { type Net, NO_NET, type WordKind } from '../../netlist/model.js';
import type { Bit } from './bits.js';
import type { Emitter } from './emitter.js';
import type { Word } from './words.js';

interface Entry {
  readonly kind: WordKind;
  readonly signed: boolean;
  readonly operands: readonly Word[];
  readonly result: Word;
  readonly rows?: readonly bigint[];
  readonly span?: Span;
}

/** The low bits of these depend on the low bits of their operands alone. */
const MODULAR: ReadonlySet<WordKind> = new Set(['add', 'subtract', 'multiply']);

/** The net of a bit that has gone into the module, as it stands or by way of sharing. */
function emitted(bit: Bit): Net {
  if (typeof bit === 'number') return NO_NET;
  return bit.net !== NO_NET || typeof bit.shared !== 'object' ? bit.net : bit.shared.net;
}

/** Remembers the word operations of a module, and at the end keeps those whose results turned out to be needed. */
export class WordLog {
  private readonly entries: Entry[] = [];

  add(entry: Entry): void {
    if (entry.result.every((bit) => typeof bit === 'number')) return;
    for (const word of [...entry.operands, entry.result])
      for (const bit of word) if (typeof bit === 'object') bit.kept = true;
    this.entries.push(entry);
  }

  finish(emitter: Emitter): void {
    const { builder } = emitter;
    const claimed = new Set<Net>();
    const netOf = (bit: Bit): Net =>
      emitter.net(typeof bit === 'object' && bit.net === NO_NET ? (bit.shared ?? bit) : bit);
    // Gates that serve only to give an operand a net are none of the user's.
    builder.implied = true;
    for (const entry of this.entries) {
      const nets = entry.result.map(emitted);
      const used = nets.findLastIndex((net) => net !== NO_NET && !claimed.has(net)) + 1;
      if (used === 0) continue;
      const width = MODULAR.has(entry.kind) ? used : Number.POSITIVE_INFINITY;
      const operands = entry.operands.map((word) => word.slice(0, width).map(netOf));
      const given = new Set(operands.flat());
      const result = nets.slice(0, width).map((net) => (claimed.has(net) || given.has(net) ? NO_NET : net));
      if (result.every((net) => net === NO_NET)) continue;
      for (const net of result) claimed.add(net);
      builder.words.push({ ...entry, operands, result });
    }
    builder.implied = false;
  }
}
