// The Simulate view's work, which runs in a worker.
import type { Progress } from '../../base/budget.js';
import { GatefoldError } from '../../base/errors.js';
import { withCommas } from '../../base/text.js';
import { romListing } from '../../report/rom.js';
import { layoutSummary, layoutSvg } from '../../report/rom-layout.js';
import { waveformSvg } from '../../report/waveform-svg.js';
import { type ImageFormat, writeImage } from '../../rom/images/formats.js';
import { writeGdsii } from '../../rom/layout/gdsii.js';
import type { SignalInfo } from '../../sim/simulator.js';
import type { SourceFile } from '../state/workspace.js';
import { Cache } from '../work/cache.js';
import type { Download, Problem } from '../work/protocol.js';
import { type Audited, readCircuit } from '../work/read-circuit.js';
import { vcdText, vectorsText } from './dumps.js';
import { type Moment, Replay, type ReplayRequest } from './replay.js';
import { type Store, storesOf } from './stores.js';

export interface DesignFacts {
  readonly name: string;
  readonly signals: readonly SignalInfo[];
  readonly stores: readonly Pick<Store, 'name' | 'kind'>[];
  readonly warnings: readonly Problem[];
}

export type StoreFormat = ImageFormat | 'gds' | 'listing';

const EXTENSIONS: Readonly<Record<StoreFormat, string>> = {
  gds: 'gds',
  listing: 'lst',
  bin: 'bin',
  ihex: 'hex',
  readmemh: 'mem',
  logisim: 'logisim',
  digital: 'digital',
  mif: 'mif',
};

/** A browser draws a larger layout too slowly to stay responsive. */
const MAX_DRAWN_TRANSISTORS = 30_000;

interface Loaded extends Audited {
  readonly stores: readonly Store[];
  readonly replay: Replay;
}

/** A job calls `open` first. */
export class SimulateService {
  private readonly cache: Cache = new Cache();

  constructor(private readonly onProgress: Progress) {}

  async open(files: readonly SourceFile[]): Promise<DesignFacts> {
    this.cache.use(files);
    const { netlist, warnings, stores, replay } = await this.load();
    return {
      name: netlist.name,
      signals: replay.signals,
      stores: stores.map(({ name, kind }) => ({ name, kind })),
      warnings,
    };
  }

  /** The picture has room for `cycles` cycles in `width` pixels. */
  async run(request: ReplayRequest, cycles: number, width: number): Promise<Moment & { readonly svg: string }> {
    const { waves, ...moment } = (await this.load()).replay.run(request);
    return { ...moment, svg: waveformSvg(waves, { first: request.first, cursor: request.cursor, cycles, width }) };
  }

  async dump({ stimulus, watched, last }: ReplayRequest, format: 'vcd' | 'vectors'): Promise<Download> {
    const { netlist, replay } = await this.load();
    const vectors = vectorsText(replay.inputs, replay.usable(stimulus), last);
    return {
      name: `${netlist.name}.${format}`,
      content: format === 'vcd' ? vcdText(netlist, vectors, watched) : vectors,
    };
  }

  async layout(name: string): Promise<{ readonly summary: string; readonly svg?: string }> {
    const store = await this.store(name);
    return this.cache.get('layout', [name], () => {
      const layout = store.layOut();
      if (layout.transistors <= MAX_DRAWN_TRANSISTORS)
        return { summary: layoutSummary(layout), svg: layoutSvg(layout) };
      return {
        summary: `${layoutSummary(layout)}; at most ${withCommas(MAX_DRAWN_TRANSISTORS)} transistors are drawn`,
      };
    });
  }

  async storeFile(name: string, format: StoreFormat): Promise<Download> {
    const { rom, layOut } = await this.store(name);
    const file = `${name}.${EXTENSIONS[format]}`;
    if (format === 'gds') return { name: file, content: writeGdsii(layOut()) };
    if (!rom) throw new GatefoldError(`'${name}' is a PLA, and has no words`);
    return { name: file, content: format === 'listing' ? romListing(rom) : writeImage(rom, format) };
  }

  private load(): Promise<Loaded> {
    return this.cache.get('design', [], async () => {
      const audited = await readCircuit(this.cache.files);
      const stores = await storesOf(this.cache.files);
      return { ...audited, stores, replay: new Replay(audited.netlist, stores, this.onProgress) };
    });
  }

  private async store(name: string): Promise<Store> {
    const store = (await this.load()).stores.find((candidate) => candidate.name === name);
    if (!store) throw new GatefoldError(`there is no ROM or PLA named '${name}'`);
    return store;
  }
}
