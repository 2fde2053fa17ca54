// The inputs over time. The setting `inputs` holds them as JSON, with each value in decimal.
import { isRecord } from '../state/workspace.js';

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

/** The items of a setting that is a JSON array; undefined if it is anything else. */
export function parseList(text: string): unknown[] | undefined {
  try {
    const list: unknown = JSON.parse(text);
    return Array.isArray(list) ? list : undefined;
  } catch {
    return undefined;
  }
}

/** In order of time. */
export function parseStimulus(text: string): InputChange[] {
  return (parseList(text) ?? []).filter(isChange).sort((a, b) => a.cycle - b.cycle);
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
