import { GatefoldError } from '../../base/errors.js';
import { type Source, type Span, spanAt } from '../../base/source.js';
import type { Design } from '../../netlist/model.js';
import type { Input, ReadOptions, YosysRunner } from '../format.js';
import { JsonObject } from './json.js';
import { designOfJson } from './read.js';

/** The name of a file that Verilog includes, or that it may load into a memory. */
const FILE_NAME = /(?<=(?:`include|\$readmem[hb]\s*\()\s{0,80})"[^"\n]+"|"[^"\s]+\.(?:hex|mem|bin|dat|txt)"/g;
const CONFLICT =
  /^Warning: (?:multiple conflicting drivers|Drivers conflicting|Driver-driver conflict).*(?:\n {4}.*)*/gm;
const MAX_FILES = 1000;
const OUTPUT = 'netlist.json';

/** The files that Yosys is given. They go by numbers, so that it needs no folders and sees no other file. */
class Workspace {
  readonly texts: Record<string, string> = {};
  private readonly sources: Source[];
  private readonly lineStarts: Map<Source, number[]> = new Map();

  constructor(main: Source, include: ReadOptions['include']) {
    this.sources = [main];
    for (const [index, source] of this.sources.entries()) {
      this.texts[`file${index}.v`] = source.text.replace(FILE_NAME, (quoted) => this.fetch(quoted, source, include));
    }
  }

  private fetch(quoted: string, from: Source, include: ReadOptions['include']): string {
    if (!include || this.sources.length >= MAX_FILES) return quoted;
    try {
      const source = include(quoted.slice(1, -1), from.name);
      const known = this.sources.findIndex(({ name }) => name === source.name);
      return `"file${known >= 0 ? known : this.sources.push(source) - 1}.v"`;
    } catch (error) {
      // The name may stand in a comment or a skipped branch. If it is needed, Yosys says so.
      if (error instanceof GatefoldError) return quoted;
      throw error;
    }
  }

  /** The first place that a text of Yosys's cites, as in `file0.v:12.5-12.9`. */
  spanIn(text: unknown): Span | undefined {
    const [, file, line, column] = /file(\d+)\.v:([1-9]\d*)(?:\.(\d+))?/.exec(String(text)) ?? [];
    const source = this.sources[Number(file)];
    if (!source) return undefined;
    const starts = this.lineStarts.get(source) ?? Array.from(source.text.matchAll(/^/gm), (match) => match.index);
    this.lineStarts.set(source, starts);
    const start = starts[Math.min(Number(line), starts.length) - 1];
    return spanAt(
      source,
      start + (column ? Number(column) - 1 : Math.max(0, source.text.slice(start, start + 200).search(/\S/))),
    );
  }

  /** Throws if Yosys found a net with two drivers. Instances may be three-state, which the audit will tell. */
  checkDrivers(log: string): void {
    for (const [report] of log.matchAll(CONFLICT)) {
      if (!/constant|module input|\(\$(?!tribuf|paramod)/.test(report)) continue;
      const name = /\\([\w$]+)/.exec(report)?.[1];
      const [main] = this.sources;
      const mention = main.text.search(new RegExp(`\\b${name?.replaceAll('$', '\\$')}\\b`));
      throw new GatefoldError(`${name === undefined ? 'a net' : `'${name}'`} is driven twice`, {
        span: this.spanIn(report) ?? spanAt(main, Math.max(0, mention)),
        hint: 'only tri-state drivers may share a net',
      });
    }
  }

  failure(log: string): GatefoldError {
    const line = /^.*ERROR:.*/m.exec(log)?.[0] ?? log.trim().split('\n').at(-1) ?? '';
    const cause = line.replace(/^.*ERROR: /, '').replace(/file(\d+)\.v/g, (name, i) => this.sources[i]?.name ?? name);
    const hint = 'this file needs Yosys, which takes synthesisable Verilog-2005 and some SystemVerilog';
    return new GatefoldError(`Yosys: ${cause}`, { span: this.spanIn(line), place: this.sources[0].name, hint });
  }
}

/**
 * Only as much as turns processes into cells: more would hide undriven nets and rename the state. Even this much
 * settles some conflicts between drivers silently, so `check` reports them first.
 */
const PASSES =
  'proc -noopt -norom; tribuf; opt_clean; check; opt_expr -keepdc; opt_reduce; opt_clean; memory_collect; wreduce; opt_clean';

function script(dialect: string, top: string | undefined): string {
  const choice = top !== undefined && /^[^\s;#"]+$/.test(top) ? `-top \\${top}` : '-auto-top';
  return `read_verilog ${dialect} -defer file0.v; hierarchy ${choice}; ${PASSES}; write_json ${OUTPUT}`;
}

/** Reads Verilog by way of Yosys, with messages that cite the Verilog. Undefined if Yosys is not installed. */
export async function readThroughYosys(
  input: Input,
  options: ReadOptions,
  run: YosysRunner,
): Promise<Design | undefined> {
  const workspace = new Workspace(input.source(), options.include);
  const first = await run(script('-sv', options.top), workspace.texts, OUTPUT);
  if (!first) return undefined;
  // Plain Verilog may use SystemVerilog's keywords as names.
  const retries = first.output === undefined && first.log.includes('syntax error');
  const result = retries ? await run(script('', options.top), workspace.texts, OUTPUT) : first;
  if (result?.output === undefined) throw workspace.failure(first.log);
  workspace.checkDrivers(result.log);
  const json = JsonObject.parse({ name: input.name, text: result.output });
  return designOfJson(json, input, options, (_, object) => workspace.spanIn(object.object('attributes').get('src')));
}
