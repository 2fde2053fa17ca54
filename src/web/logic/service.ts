// The Logic view's work, which runs in a worker.
import type { Progress } from '../../base/budget.js';
import { GatefoldError } from '../../base/errors.js';
import { splitFileName } from '../../formats/registry.js';
import { writeDesign } from '../../formats/write.js';
import { type Circuit, selectOutputs } from '../../logic/circuit.js';
import { toCircuit } from '../../netlist/lower.js';
import { designOf } from '../../netlist/model.js';
import { type Summary, summarise } from '../../netlist/summary.js';
import { pinsCsv } from '../../report/pins.js';
import { symmetryReport } from '../../report/symmetry.js';
import { findSymmetries } from '../../symmetry/pairs/find-symmetries.js';
import type { Symmetries } from '../../symmetry/pairs/result.js';
import type { LibraryPins } from '../../symmetry/pins/find-pins.js';
import { decomposeToDesign } from '../../synthesis/decompose/design.js';
import { isLiberty } from '../state/open-files.js';
import type { SourceFile } from '../state/workspace.js';
import { Cache } from '../work/cache.js';
import { type Download, jsonText, type Problem } from '../work/protocol.js';
import { type Audited, audit, readCircuit } from '../work/read-circuit.js';
import { type GroupPart, type LinearPart, OutputStudy, type PairsPart, type TreePart } from './output-study.js';

export interface CircuitFacts {
  readonly summary: Summary;
  /** With the inputs of flip-flops, which are cut. */
  readonly outputs: readonly string[];
  readonly warnings: readonly Problem[];
}

export type Product =
  | 'output.txt'
  | 'output.json'
  | 'symmetry.txt'
  | 'symmetry.json'
  | 'decomposed.v'
  | 'decomposed.blif'
  | 'pins.csv'
  | 'pins.json';

/** A job calls `open`, then `circuit`, and then whatever it needs. */
export class LogicService {
  private readonly cache: Cache = new Cache();
  private timeout = 0;
  private cell = '';
  private output = '';

  constructor(private readonly onProgress: Progress) {}

  /** Gives the cells, if the main file is a library. */
  async open(files: readonly SourceFile[], timeout: number): Promise<LibraryPins | undefined> {
    this.cache.use(files);
    this.timeout = timeout;
    return isLiberty(files[0]) ? this.pins() : undefined;
  }

  /** Reads the circuit, or one cell of a library. */
  async circuit(cell: string): Promise<CircuitFacts> {
    this.cell = cell;
    const { circuit, netlist, warnings } = await this.read();
    return { summary: summarise(netlist), outputs: circuit.outputs.map(({ name }) => name), warnings };
  }

  /** Also chooses the output that the other parts describe. */
  async pairs(output: string): Promise<PairsPart> {
    this.output = output;
    return (await this.study()).pairsPart();
  }

  async group(): Promise<GroupPart> {
    return (await this.study()).groupPart();
  }

  async linear(): Promise<LinearPart | undefined> {
    return (await this.study()).linearPart();
  }

  async tree(): Promise<TreePart> {
    return (await this.study()).treePart();
  }

  async allOutputs(): Promise<Symmetries> {
    const { circuit } = await this.read();
    const { cell, timeout, onProgress } = this;
    return this.cache.get('all', [cell, timeout], () => findSymmetries(circuit, { timeout, onProgress }));
  }

  async product(product: Product): Promise<Download> {
    const makers: Record<Product, () => Promise<string | Uint8Array>> = {
      'output.txt': async () => (await this.study()).report(),
      'output.json': async () => jsonText((await this.study()).json()),
      'symmetry.txt': async () => `${symmetryReport(await this.allOutputs())}\n`,
      'symmetry.json': async () => jsonText(await this.allOutputs()),
      'decomposed.v': () => this.decomposed('verilog'),
      'decomposed.blif': () => this.decomposed('blif'),
      'pins.csv': async () => `${pinsCsv([await this.pins()])}\n`,
      'pins.json': async () => jsonText(await this.pins()),
    };
    const stem = (!product.startsWith('pins') && this.cell) || splitFileName(this.cache.files[0].name).stem;
    return { name: `${stem}-${product.replace('output', () => this.output)}`, content: await makers[product]() };
  }

  private async pins(): Promise<LibraryPins> {
    const { findSwappablePins } = await import('../../symmetry/pins/find-pins.js');
    const { cache, timeout, onProgress } = this;
    return cache.get('pins', [timeout], () => findSwappablePins(cache.files[0], { timeout, onProgress }));
  }

  private read(): Promise<Audited & { readonly circuit: Circuit }> {
    return this.cache.get('circuit', [this.cell], async () => {
      const audited = await (this.cell === '' ? readCircuit(this.cache.files) : this.readCell());
      return { ...audited, circuit: toCircuit(audited.netlist) };
    });
  }

  private async readCell(): Promise<Audited> {
    const { readLiberty } = await import('../../formats/liberty/read.js');
    const cell = this.cache.get('library', [], () => readLiberty(this.cache.files[0])).cell(this.cell);
    if (!cell) throw new GatefoldError(`the library has no cell named '${this.cell}'`);
    return audit(designOf(cell.module));
  }

  private async study(): Promise<OutputStudy> {
    const { circuit } = await this.read();
    const { cell, output, timeout, onProgress } = this;
    const begin = (): OutputStudy => new OutputStudy(selectOutputs(circuit, [output]), { timeout, onProgress });
    return this.cache.get('study', [cell, output, timeout], begin);
  }

  private async decomposed(format: string): Promise<string | Uint8Array> {
    const { timeout, onProgress } = this;
    const { design } = await decomposeToDesign((await this.read()).circuit, { timeout, onProgress });
    if (design) return writeDesign(design, format);
    throw new GatefoldError('time ran out before the new circuit was proved equivalent', {
      hint: 'raise the time limit',
    });
  }
}
