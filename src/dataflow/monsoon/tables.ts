import { GatefoldError } from '../../base/errors.js';
import type { Source, Span } from '../../base/source.js';
import { assemble } from '../../rom/assemble.js';
import { fieldValue, type Rom } from '../../rom/model.js';
import { Operator } from '../runtime/operators.js';
import { Class } from '../runtime/statistics.js';
import {
  Addressing,
  ControlOp,
  type Enable,
  holdsToken,
  Payload,
  PointerOp,
  Route,
  StoreOp,
  Target,
  Unit,
  Wired,
  WordOp,
} from './controls.js';
import { DECODE_SOURCE, SAME_STATE } from './decode-source.js';
import { REPLACED, tableSources } from './microcode.js';

/** A second-level word. */
export interface Action {
  readonly unit: Unit;
  readonly op: number;
  readonly class: Class;
  /** The port whose operand becomes A. */
  readonly flip: number;
  readonly enable1: Enable;
  readonly target1: Target;
  readonly payload1: Payload;
  readonly enable2: Enable;
  readonly target2: Target;
  readonly payload2: Payload;
  readonly route: Route;
  /** The second token is held until the first, a request, has been served. */
  readonly acknowledged: boolean;
  readonly traps: boolean;
  readonly wired: Wired;
  /** A sum of `Condition`s. */
  readonly emask: number;
  /** By how much it changes the number of deferred reads. */
  readonly deferred: number;
  /** Whether it does no more than pass Y to the instruction's own destinations. */
  readonly forwards: boolean;
}

/** An entry of a presence map. Without an action, the token leaves a bubble. */
export interface Transition {
  readonly storeOp: StoreOp;
  readonly next: number;
  /** By how much it changes the number of tokens that rest in frames. */
  readonly resting: number;
  readonly action: Action | undefined;
}

/** A first-level word, with its maps looked up. */
export interface Opcode {
  readonly name: string;
  readonly addressing: Addressing;
  /** Two bits for each type, one word for each port. */
  readonly leftCodes: number;
  readonly rightCodes: number;
  /** By `port << 5 | type code << 3 | presence`. An illegal transition has no entry. */
  readonly transitions: readonly (Transition | undefined)[];
  /** The action of an opcode that has no memory operand and treats all tokens alike, so that no map need be read. */
  readonly only: Action | undefined;
  /** It is followed by the two words that let its read be deferred. */
  readonly chained: boolean;
  /** Only compiled code and the run-time system may use it. */
  readonly internal: boolean;
}

export type DecodeTables = ReadonlyMap<string, Opcode>;

interface Word {
  readonly table: string;
  readonly span: Span | undefined;
  readonly labelled: boolean;
  readonly fields: Readonly<Record<string, number>>;
}

function wordsOf({ sources, words, width, labels }: Rom): Map<number, Word> {
  const labelled = new Set(labels.values());
  return new Map(
    sources.map(({ address, opcode, span }) => {
      const values = (opcode?.fields ?? []).map((field) => [
        field.name,
        Number(fieldValue(field, words[address], width)),
      ]);
      return [
        address,
        { table: opcode?.name ?? '', span, labelled: labelled.has(address), fields: Object.fromEntries(values) },
      ];
    }),
  );
}

/** A field whose value must be a member of an enumeration. */
function member({ fields, span }: Word, name: string, values: Readonly<Record<number, string>>): number {
  if (fields[name] in values) return fields[name];
  throw new GatefoldError(`${fields[name]} is not a value of the field ${name}`, { span });
}

function actionOf(word: Word): Action {
  const { fields } = word;
  const unit = member(word, 'UNIT', Unit);
  return {
    unit,
    op: member(word, 'OP', [PointerOp, Operator, ControlOp, WordOp][unit]),
    class: member(word, 'STATS', Class),
    flip: fields.FLIP,
    enable1: fields.EN1,
    target1: member(word, 'TO1', Target),
    payload1: member(word, 'VAL1', Payload),
    enable2: fields.EN2,
    target2: member(word, 'TO2', Target),
    payload2: member(word, 'VAL2', Payload),
    route: member(word, 'RECIRC', Route),
    acknowledged: fields.ACK === 1,
    traps: fields.TRAP === 1,
    wired: member(word, 'WIRED', Wired),
    emask: fields.EMASK,
    deferred: fields.DEFERS - fields.WAKES,
    forwards:
      fields.TO1 === Target.dest1 &&
      fields.TO2 === Target.dest2 &&
      ['VAL1', 'VAL2', 'RECIRC', 'ACK', 'DEFERS', 'WAKES'].every((name) => fields[name] === 0),
  };
}

function opcodeOf(name: string, first: Word, words: ReadonlyMap<number, Word>): Opcode {
  const wordAt = (field: string, table: string, offset: number = 0): Word => {
    const word = words.get(first.fields[field] + offset);
    if (word?.table === table) return word;
    const place = offset > 0 ? `${field} + ${offset}` : field;
    throw new GatefoldError(`the ${place} of '${name}' is not the address of a '${table}' word`, { span: first.span });
  };
  const rules = [wordAt('PMAP', 'rule')];
  const following = (): Word | undefined => words.get(first.fields.PMAP + rules.length);
  for (let word = following(); word?.table === 'rule' && !word.labelled; word = following()) rules.push(word);
  const actions = rules.map(({ fields }) => (fields.FZ ? undefined : actionOf(wordAt('BASE', 'second', fields.BRA))));
  const transitions = Array.from({ length: 64 }, (_, index): Transition | undefined => {
    const [port, code, state] = [index >> 5, (index >> 3) & 3, index & 7];
    const fits = ({ fields }: Word): number =>
      (fields.PORTS >> port) & (fields.CODES >> code) & (fields.STATES >> state) & 1;
    const rule = rules.find(fits);
    if (!rule) return undefined;
    const { NEXT } = rule.fields;
    if (NEXT >= 3 * SAME_STATE)
      throw new GatefoldError(`${NEXT} is not a value of the field NEXT`, { span: rule.span });
    const next = NEXT < SAME_STATE ? NEXT : NEXT < 2 * SAME_STATE ? state : NEXT - SAME_STATE;
    const resting = Number(holdsToken(next)) - Number(holdsToken(state));
    return { storeOp: member(rule, 'FOP', StoreOp), next, resting, action: actions[rules.indexOf(rule)] };
  });
  const { LEFT, RIGHT } = wordAt('TMAP', 'types').fields;
  const isUniform = transitions.every((transition) => transition?.action === actions[0]);
  const { CHAINED, INTERNAL } = first.fields;
  const addressing = member(first, 'EA', Addressing);
  return {
    name,
    addressing,
    leftCodes: LEFT | 0,
    rightCodes: RIGHT | 0,
    transitions,
    only: addressing === Addressing.none && isUniform ? actions[0] : undefined,
    chained: CHAINED === 1,
    internal: INTERNAL === 1,
  };
}

/** Whole tables from a user must have every field that the datapath reads. */
function checkFields(words: ReadonlyMap<number, Word>): void {
  const fields = DECODE_SOURCE.matchAll(/^(\w+): +field format=(\w+)/gm);
  for (const [, name, format] of fields) {
    const lacking = [...words.values()].find((word) => word.table === format.toLowerCase() && !(name in word.fields));
    if (lacking) throw new GatefoldError(`this word has no field ${name}`, { span: lacking.span });
  }
}

function tablesOf(rom: Rom): DecodeTables {
  const words = wordsOf(rom);
  checkFields(words);
  const opcodes = new Map<string, Opcode>();
  for (const [name, address] of rom.labels) {
    const word = words.get(address);
    if (word?.table === 'first' && !name.toLowerCase().startsWith(REPLACED))
      opcodes.set(name.toLowerCase(), opcodeOf(name.toLowerCase(), word, words));
  }
  return opcodes;
}

let standardTables: DecodeTables | undefined;

/** Assembles the decode tables, with a user's words after the standard ones. */
export function decodeTables(microcode?: Source): DecodeTables {
  const [standard, added] = tableSources(microcode);
  if (!microcode) {
    standardTables ??= tablesOf(assemble(standard));
    return standardTables;
  }
  const parts = { name: '<monsoon>', text: 'include "standard"\ninclude "added"' };
  const include = (path: string, from: string): Source => {
    if (from === parts.name) return path === 'standard' ? standard : added;
    throw new GatefoldError('microcode must be one file, without include');
  };
  return tablesOf(assemble(parts, { include }));
}
