import type { Diagnostic } from '../base/errors.js';
import type { Design, Net, Netlist } from '../netlist/model.js';
import { type StepModel, stepModel } from '../netlist/step-model.js';
import { laneOf } from './assembly.js';
import { netlistOf, type SimulationOptions, streamKernel } from './compile.js';
import { Engine } from './engine.js';
import { ConflictCounter, type Contention, contentionOf, oscillation } from './hazards.js';
import type { BlockObserver } from './random-run.js';
import type { LineForm, VectorBlock } from './vectors/block.js';
import { columnText, vectorPorts } from './vectors/ports.js';
import { VectorReader } from './vectors/reader.js';
import { VectorWriter, type Write } from './vectors/writer.js';

/** An output that was not as a file of vectors expected. The values are written as in that file. */
export interface Mismatch {
  readonly line: number;
  readonly port: string;
  readonly expected: string;
  readonly actual: string;
}

export interface VectorResult {
  readonly vectors: number;
  /** How many vectors had an output that was not as expected. */
  readonly failed: number;
  /** The first 100. */
  readonly mismatches: readonly Mismatch[];
  readonly contention: readonly Contention[];
}

interface VectorRunOptions extends SimulationOptions {
  /** The name under which messages cite the vectors. */
  readonly name: string;
  /** Takes the lines of outputs. */
  readonly write: Write;
  /** The form of those lines. By default it is that of the vectors. */
  readonly form?: LineForm['name'];
  readonly watched?: readonly Net[];
  readonly observe?: BlockObserver;
}

const MISMATCHES_KEPT = 100;

/** Simulates the vectors that are fed to `reader`, writes their outputs, and checks those that are expected. */
export class VectorRun {
  readonly reader: VectorReader;
  private readonly engine: Engine;
  private readonly writer: VectorWriter;
  private readonly conflicts: ConflictCounter;
  private readonly mismatches: Mismatch[] = [];
  private vectors = 0;
  private failed = 0;

  constructor(
    private readonly model: StepModel,
    private readonly options: VectorRunOptions,
  ) {
    const ports = vectorPorts(model);
    this.engine = new Engine(streamKernel(model, options, options.watched));
    this.conflicts = new ConflictCounter(this.engine);
    this.writer = new VectorWriter(ports.outputs, options.write);
    this.reader = new VectorReader(options.name, ports, (block) => this.simulate(block));
  }

  finish(): VectorResult {
    this.reader.finish();
    const { vectors, failed, mismatches } = this;
    return { vectors, failed, mismatches, contention: contentionOf(this.model, [this.conflicts.counts]) };
  }

  private simulate(block: VectorBlock): void {
    const { engine, reader } = this;
    engine.inputs.set(block.inputs);
    const settled = engine.run(block.count);
    this.writer.add(engine.results, settled, this.options.form ?? reader.form.name);
    if (settled < block.count) throw oscillation('on this vector', { place: `${reader.name}:${block.lines[settled]}` });
    if (block.checks) this.check(block);
    this.conflicts.add(settled, this.vectors + 1);
    this.options.observe?.(engine, settled);
    this.vectors += settled;
  }

  private check({ expected, checked, count, lines }: VectorBlock): void {
    const { results } = this.engine;
    const wrong = checked.map((lanes, at) => lanes & (expected[at] ^ results[at]));
    if (wrong.every((lanes) => lanes === 0)) return;
    const { name, checkedColumns } = this.reader.form;
    const digitBits = name === 'csv' ? 4 : 1;
    for (let lane = 0; lane < count; lane++) {
      const columns = checkedColumns.filter(({ positions }) => positions.some((row) => laneOf(wrong, row, lane)));
      if (columns.length > 0) this.failed++;
      for (const column of columns.slice(0, MISMATCHES_KEPT - this.mismatches.length)) {
        this.mismatches.push({
          line: lines[lane],
          port: column.name,
          expected: columnText(column, expected, lane, digitBits, checked),
          actual: columnText(column, results, lane, digitBits),
        });
      }
    }
  }
}

export function mismatchError(file: string, { line, port, expected, actual }: Mismatch): Diagnostic {
  return { message: `'${port}' is ${actual}, but ${expected} was expected`, place: `${file}:${line}` };
}

/** Gathers what is written, as lines. */
export function lineCollector(): { write: Write; lines(): string[] } {
  const decoder = new TextDecoder();
  const pieces: string[] = [];
  return {
    write: (data) => pieces.push(typeof data === 'string' ? data : decoder.decode(data)),
    lines: () => pieces.flatMap((piece) => piece.split('\n').slice(0, -1)),
  };
}

/** Simulates the text of a file of vectors, plain or CSV. `outputs` holds the lines that `gatefold sim` would print. */
export function simulateVectors(
  circuit: Design | Netlist,
  vectors: string,
  options: SimulationOptions = {},
): VectorResult & { readonly outputs: readonly string[] } {
  const { write, lines } = lineCollector();
  const model = stepModel(netlistOf(circuit), { clocks: options.clocks });
  const run = new VectorRun(model, { ...options, name: '<vectors>', write });
  run.reader.feed(new TextEncoder().encode(vectors));
  return { ...run.finish(), outputs: lines() };
}
