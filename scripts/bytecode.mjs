import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/**
 * Compiles every function of each chunk in a folder, and stores the bytecode for `src/cli/main.ts` to load.
 * The wrapper must be the one that is used there.
 * @param {string} folder
 * @returns {void}
 */
export function storeBytecode(folder) {
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    if (!name.endsWith('.cjs') || name === 'main.cjs' || name.startsWith('tasks')) continue;
    const file = join(folder, name);
    const source = readFileSync(file, 'utf8');
    // Only Node's own loader can give a chunk `import()`.
    if (/\bimport\(/.test(source)) continue;
    setFlagsFromString('--no-lazy');
    const script = new Script(`(function(exports,require,__filename){${source}\n})`);
    setFlagsFromString('--lazy');
    writeFileSync(`${file}.bin`, script.createCachedData());
  }
}
