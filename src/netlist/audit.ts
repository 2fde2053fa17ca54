import type { Diagnostic } from '../base/errors.js';
import { type Span, spanAt } from '../base/source.js';
import { didYouMean } from '../base/suggest.js';
import { coneOf, forEachSink, sinkNets } from './cones.js';
import { bitName, type Module, type Net } from './model.js';
import type { Problems } from './problems.js';

/** The values of a driver table, besides the numbers of gates. */
const UNDRIVEN = -1;
const INPUT = -2;
const REGISTER = -3;

function describeNet(module: Module, net: Net): string {
  const port = module.ports.find(({ nets }) => nets.includes(net));
  const name = module.netName(net) ?? (port && bitName(port, port.nets.indexOf(net)));
  return name === undefined ? 'a net' : `'${name}'`;
}

/** Narrows the start of a statement to the net's name, where that stands on the same line. */
function spanOfName(module: Module, net: Net, span: Span | undefined): Span | undefined {
  const name = module.netName(net);
  if (!span || !name) return span;
  const [line] = span.source.text.slice(span.start, span.start + 1000).split('\n', 1);
  for (let at = line.indexOf(name); at >= 0; at = line.indexOf(name, at + 1)) {
    if (/\w/.test(line.charAt(at - 1) + line.charAt(at + name.length))) continue;
    return spanAt(span.source, span.start + at, span.start + at + name.length);
  }
  return span;
}

function drivenTwice(module: Module, net: Net, first: number, span: Span | undefined): Diagnostic {
  let earlier: Span | undefined;
  if (first === INPUT) earlier = module.ports.find((p) => p.direction === 'input' && p.nets.includes(net))?.span;
  else if (first === REGISTER) earlier = module.registers.find(({ q }) => q === net)?.span;
  else earlier = module.gateSpan(first);
  const message = first === INPUT ? 'it is declared as an input here' : 'it is also driven here';
  return {
    message: `${describeNet(module, net)} is driven twice`,
    span: spanOfName(module, net, span),
    notes: earlier && [{ message, span: spanOfName(module, net, earlier) }],
    hint: 'only tri-state drivers may share a net',
  };
}

/** For each net, the gate that drives it or a negative number. Reports each second driver. */
export function findDrivers(module: Module, problems: Problems): Int32Array {
  const driver = new Int32Array(module.netCount).fill(UNDRIVEN);
  const claim = (net: Net, by: number, span: Span | undefined): void => {
    if (driver[net] === UNDRIVEN) driver[net] = by;
    else problems.error(() => drivenTwice(module, net, driver[net], span));
  };
  for (const { direction, nets, span } of module.ports) {
    if (direction === 'input') for (const net of nets) claim(net, INPUT, span);
  }
  for (const { q, span } of module.registers) claim(q, REGISTER, span);
  const { count, output } = module.gates;
  for (let gate = 0; gate < count; gate++) {
    if (driver[output[gate]] === UNDRIVEN) driver[output[gate]] = gate;
    else claim(output[gate], gate, module.gateSpan(gate));
  }
  return driver;
}

function* drivenNames(module: Module, driver: Int32Array): Iterable<string> {
  // A suggestion is not worth a long search.
  for (let net = 0; net < Math.min(module.netCount, 20_000); net++) {
    const name = driver[net] !== UNDRIVEN && module.netName(net);
    if (name) yield name;
  }
}

/**
 * Reports each net that is read and never driven. One that feeds only logic which nothing uses is harmless, as
 * published benchmarks and unconnected parts of cells show: it gets a warning, and is returned to be tied to 0.
 */
export function checkUndriven(module: Module, driver: Int32Array, problems: Problems): Net[] {
  if (!driver.includes(UNDRIVEN)) return [];
  const readers = new Map<Net, Span | undefined>();
  const { count, faninStart, fanins } = module.gates;
  for (let gate = 0; gate < count; gate++) {
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      const net = fanins[pin];
      if (driver[net] === UNDRIVEN && !readers.has(net)) readers.set(net, module.gateSpan(gate));
    }
  }
  forEachSink(module, (net, span) => {
    if (driver[net] === UNDRIVEN && !readers.has(net)) readers.set(net, span);
  });
  if (readers.size === 0) return [];
  const live = coneOf(module, driver, sinkNets(module));
  for (const [net, span] of readers) {
    const describe = (): Diagnostic => ({
      message: `nothing drives ${describeNet(module, net)}${live[net] ? '' : ', which feeds only unused logic'}`,
      span: spanOfName(module, net, span),
      hint:
        didYouMean(module.netName(net) ?? '', drivenNames(module, driver)) ??
        'declare it as an input, or give it a gate; if there was one, the file may be cut short',
    });
    if (live[net]) problems.error(describe);
    else problems.warn(describe);
  }
  return [...readers.keys()];
}
