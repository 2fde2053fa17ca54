#!/usr/bin/env node
// Loads the chunks of the command itself, which is quicker than Node's loader and lets them use the code cache.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compileCached } from './code-cache.js';

/** Chunks go into Node's own cache, so that each is loaded once whichever loader asks for it. */
function load(file: string): unknown {
  const known = require.cache[file];
  if (known) return known.exports;
  const source = readFileSync(file);
  // Only Node's own loader can give a chunk `import()`.
  if (source.includes('import(')) return require(file);
  const chunk = { id: file, filename: file, loaded: true, exports: {} };
  require.cache[file] = chunk as NodeJS.Module;
  const script = compileCached(`(function(exports,require,__filename,__dirname){${source}\n})`, source, file);
  const folder = dirname(file);
  const requireInChunk = (name: string): unknown => (name.startsWith('.') ? load(join(folder, name)) : require(name));
  script.runInThisContext()(chunk.exports, requireInChunk, file, folder);
  return chunk.exports;
}

load(join(__dirname, 'dispatch.cjs'));
