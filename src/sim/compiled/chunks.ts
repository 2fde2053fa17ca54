import type { Assembly } from '../assembly.js';
import { regionSpans } from './needed.js';
import { Instruction, type Program, type Region } from './program.js';

/** Instructions in one function. V8's register allocator takes more than linear time, and calls are cheap. */
const CHUNK_SIZE = 400;
export const NO_HOME = -1;

/** A program cut into functions. */
interface Chunking {
  /** For each region, its chunks: each lists the instructions that are needed, without loads and the constant. */
  readonly regions: readonly { readonly region: Region; readonly chunks: readonly Int32Array[] }[];
  /** For each instruction, the row from which other chunks fetch its result, or NO_HOME. */
  readonly homes: Int32Array;
}

function cut(program: Program, needed: Int32Array): Chunking['regions'] {
  return regionSpans(program, needed).map(({ region, start, end }) => {
    const count = Math.ceil((end - start) / CHUNK_SIZE);
    const boundary = (chunk: number): number => start + Math.round((chunk * (end - start)) / count);
    return { region, chunks: Array.from({ length: count }, (_, i) => needed.subarray(boundary(i), boundary(i + 1))) };
  });
}

/** For each instruction, the last chunk during which its result must be kept. */
function lastUses(program: Program, regions: Chunking['regions']): Int32Array {
  const last = new Int32Array(program.size);
  let number = 0;
  for (const { region, chunks } of regions) {
    const final = number + chunks.length - 1;
    for (const chunk of chunks) {
      // What a loop takes from outside, it takes again in every round.
      const until = (operand: number): number => (region.loops && operand < chunks[0][0] ? final : number);
      for (const index of chunk) {
        last[program.a.data[index]] = until(program.a.data[index]);
        last[program.b.data[index]] = until(program.b.data[index]);
      }
      number++;
    }
  }
  return last;
}

/** Cuts a program, and finds rows for the values that cross a cut. Rows are reused, to stay in the cache. */
export function chunkProgram(assembly: Assembly, program: Program, needed: Int32Array): Chunking {
  const regions = cut(program, needed);
  const last = lastUses(program, regions);
  const homes = program.address
    .view()
    .map((row, index) => (program.kind.data[index] === Instruction.Load ? row : NO_HOME));
  const chunks = regions.flatMap((region) => region.chunks);
  const released = chunks.map((): number[] => []);
  const free: number[] = [];
  for (const [number, chunk] of chunks.entries()) {
    for (const index of chunk) {
      if (last[index] <= number) continue;
      homes[index] = free.pop() ?? assembly.rows(1);
      released[last[index]].push(homes[index]);
    }
    for (const row of released[number]) free.push(row);
  }
  return { regions, homes };
}
