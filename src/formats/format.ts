import type { Diagnostic } from '../base/errors.js';
import type { Source } from '../base/source.js';
import type { Circuit } from '../logic/circuit.js';
import type { Design, Module } from '../netlist/model.js';

/** A file to be read. */
export interface Input {
  /** The name under which messages cite it. */
  readonly name: string;
  /** The file's name without folders and extensions, for a circuit that does not name itself. */
  readonly stem: string;
  readonly bytes: Uint8Array;
  /** The bytes as text, decoded on first use. */
  source(): Source;
}

/** The cells that a gate-level netlist may use without defining them. `readLiberty` makes one. */
export interface CellLibrary {
  cellNames(): string[];
  /** A cell as a module, with the supply pins that a netlist may connect to no effect. */
  cell(name: string): { readonly module: Module; readonly powerPins: readonly string[] } | undefined;
}

export interface YosysResult {
  readonly log: string;
  /** The text of the file that was asked for; absent if Yosys failed. */
  readonly output?: string;
}

/** Runs a Yosys script on some files, and gives back the one named `output`. Undefined if Yosys is not installed. */
export type YosysRunner = (
  script: string,
  files: Readonly<Record<string, string>>,
  output: string,
) => Promise<YosysResult | undefined>;

export interface ReadOptions {
  /** The format's name. By default it follows from the extension, else from the content. */
  readonly format?: string;
  /** The module to take as the circuit, in a file that holds several. */
  readonly top?: string;
  /** Fetches a file that another one names, such as an include. `from` is the name of the file that asks. */
  readonly include?: (path: string, from: string) => Source;
  /** Further FHDL files, whose circuits the first may use. */
  readonly with?: readonly Source[];
  /** The library to which a gate-level netlist is mapped. */
  readonly liberty?: CellLibrary;
  /** Takes over Verilog that Gatefold does not read itself. `loadDesign` supplies the optional Yosys package. */
  readonly yosys?: YosysRunner;
}

export interface WriteOptions {
  /** Hears of whatever the format cannot hold. */
  readonly onWarning?: (warning: Diagnostic) => void;
  /** Seconds allowed for collapsing a circuit to a PLA. Default 20. */
  readonly timeout?: number;
}

export type Reader = (input: Input, options: ReadOptions) => Design | Promise<Design>;
export type Writer = (design: Design, options: WriteOptions) => string | Uint8Array | Promise<string | Uint8Array>;

export interface Format {
  readonly name: string;
  /** In lower case, without the dot. */
  readonly extensions: readonly string[];
  /** Matches the opening of a file in this format. */
  readonly signature?: RegExp;
  /** The signature may also match other formats, so it counts only when no strict one does. */
  readonly loose?: boolean;
  readonly reader?: () => Promise<Reader>;
  /** A shorter way to the circuit that `reader`, flattening and lowering would give. It may decline a file. */
  readonly circuitReader?: () => Promise<(input: Input) => Circuit | undefined>;
  readonly writer?: () => Promise<Writer>;
}
