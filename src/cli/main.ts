#!/usr/bin/env node
// Loads the command from the bytecode that the build stores beside each chunk. On a small circuit, resolving and
// compiling the chunks would take longer than the analysis. V8 ignores bytecode from another version of itself.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';

/** Chunks go into Node's own cache, so that each is loaded once whichever loader asks for it. */
function load(file: string): unknown {
  const known = require.cache[file];
  if (known) return known.exports;
  if (!existsSync(`${file}.bin`)) return require(file);
  const chunk = { id: file, filename: file, loaded: true, exports: {} };
  require.cache[file] = chunk as NodeJS.Module;
  const source = `(function(exports,require,__filename){${readFileSync(file, 'utf8')}\n})`;
  const script = new Script(source, { filename: file, cachedData: readFileSync(`${file}.bin`) });
  const requireInChunk = (name: string): unknown =>
    name.startsWith('.') ? load(join(dirname(file), name)) : require(name);
  script.runInThisContext()(chunk.exports, requireInChunk, file);
  return chunk.exports;
}

load(join(__dirname, 'dispatch.cjs'));
