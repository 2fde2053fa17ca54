// Compiles the AssemblyScript under kernels/ to WebAssembly, and writes it as a module of src/wasm/compiled/.
// Building, type-checking and testing all come here first; a kernel whose source is unchanged is left alone.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const FLAGS =
  '-O3 --noAssert --runtime minimal --enable simd --use abort= --initialMemory 16 --disableWarning 112'.split(' ');

/**
 * @param {string} folder
 * @returns {string}
 */
function fingerprint(folder) {
  const hash = createHash('sha256').update(FLAGS.join(' '));
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.ts'));
  for (const file of files.sort()) hash.update(readFileSync(join(folder, file)));
  return hash.digest('hex');
}

/**
 * @param {string} name
 * @param {string} scratch a file that it may write
 * @returns {string} the module, in base 64
 */
function compile(name, scratch) {
  const words = ['node_modules/assemblyscript/bin/asc.js', `kernels/${name}/index.ts`, '-o', scratch, ...FLAGS];
  execFileSync(process.execPath, words, { cwd: ROOT, stdio: ['ignore', 2, 2] });
  const encoded = readFileSync(scratch, 'base64');
  rmSync(scratch);
  return encoded;
}

/** @returns {void} */
export default function compileKernels() {
  const folder = join(ROOT, 'src/wasm/compiled');
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(join(ROOT, 'kernels'))) {
    const target = join(folder, `${name}.ts`);
    const heading = `// Compiled from kernels/${name}, source ${fingerprint(join(ROOT, 'kernels', name))}.\n`;
    if (existsSync(target) && readFileSync(target, 'utf8').startsWith(heading)) continue;
    const encoded = compile(name, join(folder, `${name}-${process.pid}.wasm`));
    writeFileSync(target, `${heading}export const BASE64: string = '${encoded}';\n`);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) compileKernels();
