import { GatefoldError } from '../base/errors.js';
import { type Source, sourceFromText } from '../base/source.js';
import { didYouMean } from '../base/suggest.js';
import { withCommas } from '../base/text.js';
import { Commands } from './language/commands.js';
import { WordEncoder } from './language/encode.js';
import { declareFields } from './language/fields.js';
import { Opcodes } from './language/opcodes.js';
import { type PlacedWord, placeWords } from './language/place.js';
import { Program } from './language/program.js';
import { joinColumns, writtenColumns } from './language/raw-words.js';
import { Symbols } from './language/symbols.js';
import { ROM_LIMITS, type Rom, type WordSource } from './model.js';
import { Log, Mistake } from './syntax/log.js';
import type { Token } from './syntax/scanner.js';
import { type Include, StatementReader } from './syntax/statements.js';

export interface AssembleOptions {
  /** Fetches the file that an `include` names. `from` is the name of the file that asks. */
  readonly include?: Include;
}

/** Reports the mistakes in equates and commands that no word uses. `quiet` spares commands a second report. */
function checkDefinitions(program: Program, symbols: Symbols, commands: Commands, log: Log, quiet: boolean): void {
  const fields = new Set(program.fields.flatMap(({ label }) => label?.text ?? []));
  const checkTarget = (name: Token): void => {
    if (fields.has(name.text)) return;
    throw new Mistake(() => ({
      message: `unknown field '${name.text}'`,
      span: name,
      hint: didYouMean(name.text, fields),
    }));
  };
  for (const definition of program.definitions.values()) {
    if (definition.kind === 'equate') log.attempt(() => symbols.lookUp(definition.name));
    if (definition.kind !== 'command' || quiet) continue;
    log.attempt(() => commands.operandsOf(definition));
    for (const { value, targets } of definition.operands) {
      for (const name of targets ?? []) log.attempt(() => checkTarget(name));
      for (const step of targets ? value.steps : [])
        if (typeof step === 'object') log.attempt(() => symbols.lookUp(step));
    }
  }
}

function blankWords(placed: readonly PlacedWord[], width: number): bigint[] {
  const last = placed.at(-1);
  const count = last ? last.address + 1 : 0;
  if (width <= ROM_LIMITS.width && count * width <= ROM_LIMITS.bits) return new Array<bigint>(count).fill(0n);
  const limits = `${withCommas(ROM_LIMITS.bits)} bits, and ${withCommas(ROM_LIMITS.width)} in a word`;
  throw new GatefoldError(`${withCommas(count)} words of ${withCommas(width)} bits pass the limit of ${limits}`, {
    span: last?.statement.opcode,
  });
}

function labelsOf({ addresses }: Symbols): Map<string, number> {
  const labels = new Map<string, number>();
  for (const [{ kind, name }, address] of addresses) if (kind === 'label') labels.set(name.text, address);
  return labels;
}

/**
 * Assembles statements that are already read, and leaves its mistakes in `log`. `outputs` are the widths of the
 * values of a `romword`, where something declares them. Returns nothing if the fields are too faulty to go on.
 */
export function assembleProgram(program: Program, log: Log, outputs?: readonly number[]): Rom | undefined {
  const symbols = new Symbols(program, log);
  const commands = new Commands(program, log);
  const placed = placeWords(program, symbols, log);
  const declared = program.formatsAreSound ? declareFields(program, symbols, log) : undefined;
  if (!declared) return undefined;
  const opcodes = new Opcodes(program, declared, symbols, log);
  const fields = declared.map(({ field }) => field);
  const reach = fields.reduce((most, field) => Math.max(most, field.position + field.width), 0);
  const rawRows = placed.flatMap(({ statement }) => (statement.kind === 'raw' ? [statement.values] : []));
  const columns = reach > 0 ? [reach] : (outputs ?? writtenColumns(rawRows));
  const width = columns.reduce((total, column) => total + column, 0);
  const words = blankWords(placed, width);
  const sources: WordSource[] = [];
  for (const { address, statement } of placed) {
    const span = statement.opcode;
    log.attempt(() => {
      if (statement.kind === 'raw') {
        words[address] = joinColumns(statement.values, columns, span);
        sources.push({ address, span });
        return;
      }
      const encoding = opcodes.find(span);
      const encoder = new WordEncoder(encoding, span, address, symbols, log);
      words[address] = encoder.encode(commands.expand(statement.operands), width);
      sources.push({ address, opcode: encoding.opcode, span });
    });
  }
  checkDefinitions(program, symbols, commands, log, log.failed);
  return { width, words, labels: labelsOf(symbols), fields, opcodes: opcodes.all, sources, warnings: log.warnings };
}

/** Assembles text in the ROM language. One `GatefoldError` lists all that is wrong with it. */
export function assemble(text: Source | string, options: AssembleOptions = {}): Rom {
  const source = typeof text === 'string' ? sourceFromText('<rom>', text) : sourceFromText(text.name, text.text);
  const log = new Log();
  const program = new Program();
  const reader = new StatementReader(program, log, options.include);
  reader.read(source);
  log.attempt(() => program.addLabels(reader.labels));
  const rom = assembleProgram(program, log);
  log.throwAny();
  if (rom && rom.width > 0) return rom;
  throw new GatefoldError('the ROM has no fields and no words', {
    place: source.name,
    hint: 'start with `Out: field width=8, cmdpos=0` and `word 42`',
  });
}
