import { ByteWriter } from './bytes.js';
import type { WasmFunction } from './function.js';
import { I32 } from './opcodes.js';

const PAGE_BYTES = 65536;

/** Functions that a module calls back, by name. Each takes an integer and returns one; nothing counts as 0. */
type Callbacks = Readonly<Record<string, (argument: number) => number | undefined>>;

/** A module over one imported memory. Its functions are numbered in order, after the named callbacks. */
function encodeModule(functions: readonly WasmFunction[], callbacks: readonly string[] = []): Uint8Array<ArrayBuffer> {
  const module = new ByteWriter().bytes([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
  const section = <T>(id: number, items: readonly T[], write: (out: ByteWriter, item: T) => void): void => {
    const out = new ByteWriter().unsigned(items.length);
    for (const item of items) write(out, item);
    module.byte(id).sized(out.view());
  };
  const indices = functions.map((_, index) => index);
  const exported = functions.flatMap(({ name }, i) =>
    name === undefined ? [] : [{ name, index: callbacks.length + i }],
  );
  const signatures = [...functions, { parameters: [I32], results: [I32] }];
  section(1, signatures, (out, f) => out.byte(0x60).sized(f.parameters).sized(f.results));
  section(2, ['memory', ...callbacks], (out, name) => {
    out.name('env').name(name);
    if (name === 'memory') out.bytes([2, 0, 0]);
    else out.byte(0).unsigned(functions.length);
  });
  section(3, indices, (out, index) => out.unsigned(index));
  section(7, exported, (out, { name, index }) => out.name(name).byte(0).unsigned(index));
  section(10, functions, (out, f) => out.sized(f.encode()));
  return module.view();
}

export function compileModule(functions: readonly WasmFunction[], callbacks?: readonly string[]): WebAssembly.Module {
  return new WebAssembly.Module(encodeModule(functions, callbacks));
}

/** A kernel that was compiled ahead, from the text in which `scripts/kernels.mjs` stores it. */
export function compileBase64(text: string): WebAssembly.Module {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}

/** A zeroed memory of at least this size. */
export function createMemory(bytes: number): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: Math.max(1, Math.ceil(bytes / PAGE_BYTES)) });
}

/** Grows a memory to at least this size, which detaches every view of it. */
export function growMemory(memory: WebAssembly.Memory, bytes: number): void {
  const missing = bytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
}

/** The exported functions of a module bound to a memory. `Exports` states their signatures. */
export function instantiate<Exports>(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  callbacks: Callbacks = {},
): Exports {
  return new WebAssembly.Instance(module, { env: { ...callbacks, memory } }).exports as Exports;
}
