import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';

/** Verilog that may well be sound, but lies outside what Gatefold reads itself. */
export class NeedsYosys extends GatefoldError {
  constructor(construct: string, span: Span) {
    super(`${construct} needs the optional Yosys package`, {
      span,
      hint: "run `npm install @yowasp/yosys@0.55.944` beside Gatefold, or give Gatefold the result of Yosys's write_json",
    });
  }
}
