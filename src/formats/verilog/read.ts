import type { Diagnostic } from '../../base/errors.js';
import type { Design } from '../../netlist/model.js';
import type { Input, ReadOptions } from '../format.js';
import { cellsFor } from '../library-cells.js';
import { chooseTop } from './choose-top.js';
import { Elaborator } from './elaborate/design.js';
import { NeedsYosys } from './needs-yosys.js';
import { parseVerilog } from './parse/file.js';
import { Preprocessor } from './preprocessor.js';

/** Reads Verilog itself where it can, and otherwise through `options.yosys`. */
export async function readVerilog(input: Input, options: ReadOptions): Promise<Design> {
  const warnings: Diagnostic[] = [];
  let { top } = options;
  try {
    const file = parseVerilog(new Preprocessor(input.source(), options.include));
    const candidates = [...file.modules.values()].map((syntax) => ({ ...syntax, hasPorts: syntax.ports.length > 0 }));
    const chosen = chooseTop(input, candidates, top, warnings);
    top = chosen.name;
    return new Elaborator(file, await cellsFor(input, options), warnings).design(chosen);
  } catch (error) {
    if (!(error instanceof NeedsYosys) || !options.yosys) throw error;
    const { readThroughYosys } = await import('../yosys/through-yosys.js');
    const design = await readThroughYosys(input, { ...options, top }, options.yosys);
    if (!design) throw error;
    return { ...design, warnings: [...warnings, ...(design.warnings ?? [])] };
  }
}
