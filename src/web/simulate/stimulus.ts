// The inputs that are set by hand. A setting holds them as JSON, with each value in decimal.
import { counted } from '../../base/text.js';
import { isRecord, parseList } from '../state/workspace.js';

/** An input takes a value at a cycle, and keeps it until its next change. */
export interface InputChange {
  readonly cycle: number;
  readonly name: string;
  readonly value: string;
}

function isChange(item: unknown): item is InputChange {
  if (!isRecord(item) || typeof item.name !== 'string' || typeof item.value !== 'string') return false;
  return Number.isSafeInteger(item.cycle) && Number(item.cycle) >= 0 && /^\d+$/.test(item.value);
}

/** In order of time. */
export function parseStimulus(text: string): InputChange[] {
  return parseList(text)
    .filter(isChange)
    .sort((a, b) => a.cycle - b.cycle);
}

export function withChange(text: string, change: InputChange): string {
  const others = parseStimulus(text).filter(({ cycle, name }) => cycle !== change.cycle || name !== change.name);
  return JSON.stringify([...others, change]);
}

/** A number as typed, in decimal, `0x` or `0b`, as the bits of an input. Undefined if it is none, or does not fit. */
export function parseValue(typed: string, width: number): bigint | undefined {
  const match = /^(-?)(\d+|0x[\da-f]+|0b[01]+)$/i.exec(typed.replace(/[\s_]/g, ''));
  if (!match) return undefined;
  const value = match[1] ? -BigInt(match[2]) : BigInt(match[2]);
  const bits = BigInt.asUintN(width, value);
  return bits === value || BigInt.asIntN(width, value) === value ? bits : undefined;
}

export function valueAdvice(width: number): string {
  return `Give a number of ${counted(width, 'bit')}: 12, -3, 0xff or 0b101.`;
}

/** Where the inputs come from. A file is `file:NAME`. */
export type SourceKind = 'hand' | 'exhaustive' | 'random' | 'file';

export const MAX_EXHAUSTIVE_INPUTS = 20;
/** The most cycles of a run that have waveforms. A longer run keeps its last ones. */
export const MAX_TRACED_CYCLES: number = 2 ** 20;

/** The setting that holds the changes which are laid over a source, if it takes any. */
export function changesSetting(kind: SourceKind): string | undefined {
  return { hand: 'inputs', random: 'random.inputs', exhaustive: undefined, file: undefined }[kind];
}
