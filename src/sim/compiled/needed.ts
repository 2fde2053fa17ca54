import { Instruction, type Program, type Region } from './program.js';

/** The instructions on which some store depends, in order, without loads and the constant. */
export function neededInstructions(program: Program): Int32Array {
  const [kind, a, b] = [program.kind.data, program.a.data, program.b.data];
  const needed = new Uint8Array(program.size);
  const list = new Int32Array(program.size);
  let first = program.size;
  for (let index = program.size - 1; index > 0; index--) {
    if (kind[index] === Instruction.Load || !(needed[index] || kind[index] >= Instruction.Store)) continue;
    needed[a[index]] = needed[b[index]] = 1;
    list[--first] = index;
  }
  return list.subarray(first);
}

/** Where each region starts and ends in the list of needed instructions. */
export function regionSpans(program: Program, needed: Int32Array): { region: Region; start: number; end: number }[] {
  let end = 0;
  return program.regions.map((region) => {
    const start = end;
    while (end < needed.length && needed[end] < region.end) end++;
    return { region, start, end };
  });
}
