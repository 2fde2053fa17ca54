import { withCommas } from '../../base/text.js';
import { ROM_LIMITS } from '../model.js';
import { type Log, Mistake, mistake } from '../syntax/log.js';
import type { Program, RawWord, WordStatement } from './program.js';
import type { Symbols } from './symbols.js';

export interface PlacedWord {
  readonly address: number;
  readonly statement: WordStatement | RawWord;
}

function reportCollisions(sorted: readonly PlacedWord[], log: Log): void {
  for (let i = 1; i < sorted.length; i++) {
    const { address, statement } = sorted[i];
    const first = sorted[i - 1];
    if (first.address !== address) continue;
    const notes = [{ message: 'the first is here', span: first.statement.opcode }];
    const message = `two words are at address ${address}`;
    log.add(new Mistake(() => ({ message, span: statement.opcode, notes, hint: 'check the org above this word' })));
  }
}

/** Gives every word and label its address. Returns the words by ascending address. */
export function placeWords(program: Program, symbols: Symbols, log: Log): PlacedWord[] {
  const words: PlacedWord[] = [];
  let address = 0;
  for (const statement of program.placed) {
    if (statement.kind === 'org') {
      address =
        log.attempt(() => symbols.integer('org', statement.address, 0, ROM_LIMITS.words - 1, address)) ?? address;
    } else if (statement.kind === 'label' || statement.kind === 'equate') {
      symbols.addresses.set(statement, address);
    } else if (address < ROM_LIMITS.words) {
      words.push({ address: address++, statement });
    } else {
      log.add(mistake(statement.opcode, `the ROM has more words than the limit of ${withCommas(ROM_LIMITS.words)}`));
    }
  }
  words.sort((a, b) => a.address - b.address);
  reportCollisions(words, log);
  return words;
}
