// Binds the WebAssembly that is compiled from kernels/flip.
import { BASE64 } from '../../../wasm/compiled/flip.js';
import { compileBase64 } from '../../../wasm/module.js';

/** The kernel's source describes each function. */
export interface FlipKernel {
  readonly memory: WebAssembly.Memory;
  readonly usefulLanes: WebAssembly.Global;
  clearArena(): void;
  allocate(bytes: number): number;
  loadCircuit(inputs: number, gates: number, literals: number, taps: number): number;
  addOutput(inputs: number, value: number, care: number, typed: number): number;
  wire(outputs: number, count: number): void;
  run(openOnly: number): number;
  changesOf(output: number, input: number): number;
  refute(output: number, everyPair: number): number;
  pairsCompared(): number;
  readLane(output: number, lane: number): number;
}

/** An instance is slow to make, so one is kept for the next batch unless it has grown past this. */
const MAX_SPARE_BYTES: number = 2 ** 28;

let compiled: WebAssembly.Module | undefined;
let spare: FlipKernel | undefined;

export function acquireKernel(): FlipKernel {
  compiled ??= compileBase64(BASE64);
  const kernel = spare ?? (new WebAssembly.Instance(compiled).exports as unknown as FlipKernel);
  spare = undefined;
  return kernel;
}

export function releaseKernel(kernel: FlipKernel): void {
  if (kernel.memory.buffer.byteLength <= MAX_SPARE_BYTES) spare = kernel;
}
