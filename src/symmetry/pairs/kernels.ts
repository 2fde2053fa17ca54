import { compileModule } from '../../wasm/module.js';
import { evaluateKernel, flipKernel } from './flip-kernel.js';
import { refuteKernel, refuteRowKernel } from './refute-kernel.js';

export interface Kernels {
  /** Evaluates the AND nodes whose addresses are listed from `list` to `listEnd`. */
  evaluate(list: number, listEnd: number): void;
  /** Flips an input, fills the slots of its taps, and undoes the flip. */
  flip(input: number, taps: number, tapsEnd: number, dirty: number, log: number): void;
  /**
   * Closes the claims of one output that the patterns refute, and marks its inputs that matter. Returns the number of
   * pairs and inputs told about. Unless `everyPair` is 1, pairs of which neither input mattered are passed over.
   * `counting` lists the numbers from 0, and the space before `listEnd` is scratch.
   */
  refute(output: number, everyPair: number, counting: number, listEnd: number): number;
}

let compiled: WebAssembly.Module | undefined;

export function kernelModule(): WebAssembly.Module {
  compiled ??= compileModule([refuteRowKernel(), refuteKernel(0), evaluateKernel(), flipKernel()]);
  return compiled;
}
