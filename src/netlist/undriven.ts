import type { Diagnostic } from '../base/errors.js';
import type { Span } from '../base/source.js';
import { didYouMean } from '../base/suggest.js';
import { counted } from '../base/text.js';
import { INPUT, UNDRIVEN } from './audit.js';
import { forEachSink } from './cones.js';
import { constantLevels, VARIES } from './constants.js';
import { GateKind, type Module, type Net, NO_NET, type Port, type Undriven } from './model.js';
import { describeNet, nameOfNet, spanOfName } from './net-places.js';
import type { Problems } from './problems.js';
import { supplyLevel } from './supplies.js';
import { UniqueNames } from './unique-names.js';

/** What takes the place of the missing drivers. */
export interface Repairs {
  readonly constants: Map<Net, 0 | 1>;
  readonly inputs: Port[];
}

/** Undriven nets that one message covers: a wire, or bits of one bus. */
interface Finding {
  readonly nets: Net[];
  readonly bus: string | undefined;
  readonly observed: boolean;
  readonly span: Span | undefined;
}

/** Each net that is read and never driven, with a place where it is read. */
function undrivenNets(module: Module, driver: Int32Array): Map<Net, Span | undefined> {
  const readers = new Map<Net, Span | undefined>();
  const { count, faninStart, fanins } = module.gates;
  for (let gate = 0; gate < count; gate++) {
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      const net = fanins[pin];
      if (driver[net] === UNDRIVEN && !readers.get(net)) readers.set(net, module.gateSpan(gate));
    }
  }
  forEachSink(module, (net, span) => {
    if (driver[net] === UNDRIVEN && !readers.get(net)) readers.set(net, span);
  });
  return readers;
}

/**
 * For each net, 1 if it reaches an output, in any number of cycles, by a path that no constant blocks. Without outputs,
 * the state is what counts.
 */
function observedNets(module: Module, driver: Int32Array): Uint8Array {
  const { kind, parameter, faninStart, fanins } = module.gates;
  const registers = new Map(module.registers.map((register) => [register.q, register]));
  const levels = constantLevels(module, driver);
  const unreached = new Set(module.memories);
  const observed = new Uint8Array(module.netCount);
  const outputs = module.ports.filter(({ direction }) => direction !== 'input');
  const pending = outputs.flatMap(({ nets, dontCares = [] }) => nets.concat(dontCares));
  if (outputs.length === 0) forEachSink(module, (net) => pending.push(net));
  for (let net = pending.pop(); net !== undefined; net = pending.pop()) {
    if (net === NO_NET || observed[net]) continue;
    observed[net] = 1;
    const register = registers.get(net);
    if (register) pending.push(register.d, register.clock, register.set, register.reset);
    const gate = driver[net];
    if (gate < 0 || levels[net] !== VARIES) continue;
    const select = kind[gate] === GateKind.Mux ? levels[fanins[faninStart[gate]]] : VARIES;
    if (select !== VARIES) {
      pending.push(fanins[faninStart[gate] + 2 - select]);
      continue;
    }
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) pending.push(fanins[pin]);
    if (kind[gate] !== GateKind.MemoryRead || !unreached.delete(module.memories[parameter[gate]])) continue;
    for (const { address, data, enable, clock } of module.memories[parameter[gate]].writePorts) {
      for (const pin of [...address, ...data, ...enable, clock]) pending.push(pin);
    }
  }
  return observed;
}

function* drivenNames(module: Module, driver: Int32Array): Iterable<string> {
  // A suggestion is not worth a long search.
  for (let net = 0; net < Math.min(module.netCount, 20_000); net++) {
    const name = driver[net] !== UNDRIVEN && module.netName(net);
    if (name) yield name;
  }
}

function headline(module: Module, { nets, bus, span }: Finding, ending: string): Diagnostic {
  const others = nets.length > 1 ? ` or ${counted(nets.length - 1, 'more bit')} of '${bus}'` : '';
  return {
    message: `nothing drives ${describeNet(module, nets[0])}${others}${ending}`,
    span: spanOfName(module, nets[0], span ?? module.span),
  };
}

function report(module: Module, driver: Int32Array, finding: Finding, policy: Undriven, problems: Problems): void {
  const { nets, bus, observed } = finding;
  const [it, s] = nets.length > 1 ? ['they', ''] : ['it', 's'];
  const suggestion = (): string | undefined =>
    bus === undefined ? didYouMean(module.netName(nets[0]) ?? '', drivenNames(module, driver)) : undefined;
  if (!observed) {
    problems.warn(() => ({ ...headline(module, finding, `, which feed${s} only unused logic`), hint: suggestion() }));
  } else if (policy === 'error') {
    const options = 'use --undriven zero or --undriven input';
    problems.error(() => ({
      ...headline(module, finding, ''),
      hint: `${suggestion() ?? 'give it a driver; if it had one, the file may be cut short.'} To go on, ${options}`,
    }));
  } else {
    const outcome = policy === 'zero' ? `read${s} 0` : nets.length > 1 ? 'become inputs' : 'becomes an input';
    problems.note(() => headline(module, finding, `, so ${it} ${outcome}`));
  }
}

/**
 * Reports each net that is read and never driven, and says what is to drive it. One that reaches no output is
 * harmless, as published benchmarks and unused channels show: it gets a warning, and reads 0. Marks the nets that
 * become inputs in `driver`.
 */
export function checkUndriven(module: Module, driver: Int32Array, policy: Undriven, problems: Problems): Repairs {
  const repairs: Repairs = { constants: new Map(), inputs: [] };
  const readers = driver.includes(UNDRIVEN) ? undrivenNets(module, driver) : undefined;
  if (!readers?.size) return repairs;
  const observed = observedNets(module, driver);
  const findings = new Map<string | Net, Finding>();
  const names = new UniqueNames(module.ports.map(({ name }) => name));
  for (const [net, span] of readers) {
    const name = module.netName(net);
    const level = supplyLevel(name ?? '');
    if (level !== undefined) {
      const finding = { nets: [net], bus: undefined, observed: true, span };
      problems.note(() => headline(module, finding, `, so it is taken for a supply and reads ${level}`));
      repairs.constants.set(net, level);
      continue;
    }
    if (policy === 'input' && observed[net]) {
      const wanted = nameOfNet(module, net) ?? `undriven${repairs.inputs.length}`;
      const isOutput = module.ports.some(({ nets }) => nets.includes(net));
      repairs.inputs.push({ name: isOutput ? wanted : names.claim(wanted), direction: 'input', nets: [net], span });
    } else repairs.constants.set(net, 0);
    const bus = /^(.+)\[-?\d+\]$/.exec(name ?? '')?.[1];
    const key = bus === undefined ? net : `${observed[net]} ${bus}`;
    if (!findings.get(key)?.nets.push(net)) findings.set(key, { nets: [net], bus, observed: observed[net] > 0, span });
  }
  for (const finding of findings.values()) report(module, driver, finding, policy, problems);
  for (const { nets } of repairs.inputs) driver[nets[0]] = INPUT;
  return repairs;
}
