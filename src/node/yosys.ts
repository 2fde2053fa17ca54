import type { YosysResult } from '../formats/format.js';

/** The part of `@yowasp/yosys` that is used. It is spelt out here so that Gatefold builds without the package. */
interface YosysPackage {
  runYosys(args: string[], files: object, options: object): Promise<Record<string, unknown>>;
}

const PACKAGE: string = '@yowasp/yosys';

async function loadPackage(): Promise<YosysPackage | undefined> {
  try {
    return await import(PACKAGE);
  } catch (error) {
    if (/MODULE_NOT_FOUND$/.test((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

/** Runs the WebAssembly build of Yosys, which sees only the given files. Undefined if it is not installed. */
export async function runYosys(
  script: string,
  files: Readonly<Record<string, string>>,
  output: string,
): Promise<YosysResult | undefined> {
  const yosys = await loadPackage();
  if (!yosys) return undefined;
  let log = '';
  const decoder = new TextDecoder();
  const listen = (bytes: Uint8Array | null): void => {
    if (bytes) log += decoder.decode(bytes, { stream: true });
  };
  try {
    const written = await yosys.runYosys(['-q', '-p', script], files, { stdout: listen, stderr: listen });
    const result = written[output];
    return { log, output: result instanceof Uint8Array ? decoder.decode(result) : String(result) };
  } catch (error) {
    // Yosys ends by an exception when it reports an error, and by a trap when it runs out of stack or memory.
    return { log: `${log}\n${(error as Error).message}` };
  }
}
