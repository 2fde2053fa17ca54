import { didYouMean } from '../../base/suggest.js';
import type { ModuleBuilder } from '../../netlist/builder.js';
import { GateKind, type Module, type Net, NO_NET } from '../../netlist/model.js';
import type { Lines } from '../lines.js';
import type { CoverReader } from './covers.js';

/** What ABC calls the constants in a mapped netlist, whatever the library. */
const CONSTANT_GATES: ReadonlyMap<string, GateKind> = new Map([
  ['_const0_', GateKind.Zero],
  ['_const1_', GateKind.One],
]);
/** Directives about timing, area and annotation, which say nothing of the logic. */
const IGNORED =
  /^\.((default_)?(input_(arrival|drive)|output_(required|load)|max_input_load)|area|delay|wire(_load_slope)?|cycle|clock_event|latch_order|and_gate_delay|attr|attrib|param|cname|no_merge)$/;
const DIRECTIVES = '.model .inputs .outputs .clock .names .latch .subckt .gate .exdc .search .conn .end'.split(' ');
const LATCH_FORM = 'the form is .latch INPUT OUTPUT [re|fe|ah|al CLOCK] [0|1|2|3]';

/** Reads one `.model`. */
export class ModelReader {
  private readonly clocks: string[] = [];
  /** After `.exdc`: the nets of the don't-care network, which shares only the inputs and the state. */
  private dontCareNets: Map<string, Net> | undefined;
  private readonly dontCareOutputs: Map<string, Net> = new Map();
  private readonly states: Map<string, Net> = new Map();

  constructor(
    private readonly lines: Lines,
    private readonly covers: CoverReader,
    private readonly builder: ModuleBuilder,
    private readonly search: (path: string) => void,
  ) {}

  /** Reads from the current line, and stops on the first line after the model. */
  read(): Module {
    const { lines, builder } = this;
    while (lines.line !== '') {
      if (!lines.isDirective) throw lines.error('expected a directive, such as .names', 'rows belong under .names');
      const words = lines.words();
      const directive = words[0].toLowerCase();
      if (directive === '.model') break;
      builder.offset = lines.start;
      if (directive === '.names') {
        this.names(words);
        continue;
      }
      if (directive !== '.end') this.statement(directive, words.slice(1));
      lines.advance();
      if (directive === '.end') break;
    }
    return this.finish();
  }

  private statement(directive: string, operands: string[]): void {
    const { lines, builder } = this;
    if (directive === '.inputs' || directive === '.outputs') {
      if (this.dontCareNets) return;
      for (const name of operands) builder.port(directive === '.inputs' ? 'input' : 'output', name);
    } else if (directive === '.clock') for (const name of operands) this.clocks.push(name);
    else if (directive === '.latch') this.latch(operands);
    else if (directive === '.subckt' || directive === '.gate') this.instance(operands);
    else if (directive === '.exdc') this.startDontCares();
    else if (directive === '.search') this.search(operands.join(' '));
    else if (directive === '.conn' || directive === '.barbuf') {
      if (operands.length !== 2) throw lines.error(`${directive} takes two names`);
      builder.gate(GateKind.Buffer, [this.net(operands[0])], this.net(operands[1]));
    } else if (directive === '.blackbox') builder.attributes = { blackbox: [] };
    else if (!IGNORED.test(directive)) {
      const hint = didYouMean(directive, DIRECTIVES) ?? `those that are read are ${DIRECTIVES.join(' ')}`;
      throw lines.error(`unknown directive '${directive}'`, hint, directive);
    }
  }

  private net(name: string): Net {
    const nets = this.dontCareNets;
    if (!nets) return this.builder.net(name);
    if (!nets.has(name)) nets.set(name, this.builder.newNet(name));
    return nets.get(name) as Net;
  }

  private names(words: readonly string[]): void {
    const { lines, builder } = this;
    if (words.length < 2) throw lines.error('.names needs the name of an output');
    const inputs: Net[] = [];
    for (let i = 1; i < words.length - 1; i++) inputs.push(this.net(words[i]));
    const name = words[words.length - 1];
    const output = this.net(name);
    if (this.dontCareNets) this.dontCareOutputs.set(name, output);
    const cover = this.covers.read(lines, inputs.length);
    const { cubes, value } = cover;
    if (cubes.length === 0 && inputs.length > 0 && lines.line === '') throw lines.cutShort(`'${name}' has no rows`);
    if (inputs.length === 0) builder.gate(cubes.length > 0 && value ? GateKind.One : GateKind.Zero, inputs, output);
    else if (inputs.length === 1 && cubes.length === 1 && cubes[0] !== '-') {
      builder.gate(Number(cubes[0]) === value ? GateKind.Buffer : GateKind.Not, inputs, output);
    } else builder.cover(cover, inputs, output);
  }

  private latch(operands: readonly string[]): void {
    const { lines } = this;
    if (operands.length < 2 || operands.length > 5) throw lines.error('cannot read this .latch', LATCH_FORM);
    const start = operands.length % 2 === 1 ? operands[operands.length - 1] : '3';
    if (!/^[0-3]$/.test(start)) throw lines.error(`'${start}' is not an initial value`, LATCH_FORM, start);
    const [type, control] = operands.length >= 4 ? [operands[2].toLowerCase(), operands[3]] : ['re', 'NIL'];
    if (!/^(re|fe|ah|al)$/.test(type)) throw lines.error(`latches of type '${type}' are not read`, LATCH_FORM, type);
    const clock = control.toUpperCase() === 'NIL' ? NO_NET : this.net(control);
    const q = this.net(operands[1]);
    this.states.set(operands[1], q);
    this.builder.register({
      kind: type[0] === 'a' && clock !== NO_NET ? 'latch' : 'flipFlop',
      d: this.net(operands[0]),
      q,
      clock,
      invertedClock: clock !== NO_NET && (type === 'fe' || type === 'al'),
      initial: start === '0' ? 0 : start === '1' ? 1 : undefined,
    });
  }

  private instance([module, ...pairs]: readonly string[]): void {
    const { lines, builder } = this;
    if (module === undefined) throw lines.error('expected the name of a model');
    const connections = pairs.map((pair) => {
      const equals = pair.indexOf('=');
      if (equals < 1 || equals === pair.length - 1) throw lines.error('expected PORT=NET', undefined, pair);
      return { port: pair.slice(0, equals), nets: [this.net(pair.slice(equals + 1))] };
    });
    const constant = connections.length === 1 ? CONSTANT_GATES.get(module) : undefined;
    if (constant !== undefined) builder.gate(constant, [], connections[0].nets[0]);
    else
      builder.instances.push({
        name: `${module}_${builder.instances.length}`,
        module,
        connections,
        span: builder.span,
      });
  }

  private startDontCares(): void {
    if (this.dontCareNets) throw this.lines.error('a model has at most one .exdc');
    this.dontCareNets = new Map(this.states);
    for (const { direction, name, nets } of this.builder.ports) {
      if (direction === 'input') this.dontCareNets.set(name, nets[0]);
    }
    this.builder.implied = true;
  }

  private finish(): Module {
    const { builder, dontCareOutputs } = this;
    for (const clock of new Set(this.clocks)) {
      if (!builder.ports.some((port) => port.direction === 'input' && port.name === clock))
        builder.port('input', clock);
    }
    const module = builder.finish();
    if (dontCareOutputs.size === 0) return module;
    const ports = module.ports.map((port) => {
      const net = port.direction === 'output' ? dontCareOutputs.get(port.name) : undefined;
      return net === undefined ? port : { ...port, dontCares: [net] };
    });
    return { ...module, ports };
  }
}
