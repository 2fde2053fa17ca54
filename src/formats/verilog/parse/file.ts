import type { Preprocessor } from '../preprocessor.js';
import { Tape } from './expression-tape.js';
import { ModuleParser } from './module.js';
import type { FileSyntax, ModuleSyntax } from './syntax.js';
import { Tokens } from './tokens.js';

/** Parses every module of a file. */
export function parseVerilog(preprocessor: Preprocessor): FileSyntax {
  const tokens = new Tokens(preprocessor);
  const { places } = tokens;
  const tape = new Tape(preprocessor.symbols);
  const modules = new Map<string, ModuleSyntax>();
  while (tokens.kind !== 'end') {
    if (tokens.accept(';')) continue;
    if (/^(?:local)?param/.test(tokens.mark)) throw places.needsYosys('a parameter outside a module', tokens.at);
    tokens.refuseForeign();
    if (!/^(?:macro)?module$/i.test(tokens.text)) throw tokens.unexpected("'module'");
    tokens.ignoreCase = tokens.kind === 'name';
    tokens.next();
    const module = new ModuleParser(tokens, tape).parse();
    const earlier = modules.get(module.name);
    if (earlier) throw places.clash(`module '${module.name}' is defined twice`, module.at, earlier.at);
    modules.set(module.name, module);
  }
  return { modules, tape, places };
}
