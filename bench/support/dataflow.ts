import { resolve } from 'node:path';

export const WORKLOADS = [
  { name: 'fibonacci', args: [25] },
  { name: 'matrix-multiply', args: [50] },
  { name: 'wavefront', args: [250] },
  { name: 'queens', args: [8] },
] as const;

export const examplePath = (name: string): string => resolve(`examples/id/${name}.id`);

/** `GATEFOLD_MACHINES=monsoon,ttda` narrows a suite to those machines. */
export function chosenOf(machines: readonly string[]): string[] {
  const wanted = process.env.GATEFOLD_MACHINES?.split(',');
  return machines.filter((machine) => wanted?.includes(machine) ?? true);
}
