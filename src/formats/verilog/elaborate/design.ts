import type { Diagnostic } from '../../../base/errors.js';
import { didYouMean } from '../../../base/suggest.js';
import { counted } from '../../../base/text.js';
import type { Design, Module, Port } from '../../../netlist/model.js';
import type { CellLibrary } from '../../format.js';
import { numberOf } from '../../rtl/words.js';
import type { FileSyntax, Instance, ModuleSyntax } from '../parse/syntax.js';
import { PRIMITIVES, type Primitive } from '../primitives.js';
import { constantOf } from './declarations.js';
import { Effort } from './effort.js';
import type { Context, Evaluator } from './evaluator.js';
import { isPlainCell } from './inline-cell.js';
import type { Interface } from './instances.js';
import { ModuleElaboration } from './module.js';
import type { Value } from './scope.js';

/** What each further set of parameter values costs, so that a recursion without end is soon refused. */
const VARIANT_COST = 1000;

/** An inout port that nothing inside could drive is an input that is also an output, as it is to ABC. */
function withFeedthroughs(top: Module): Module {
  if (top.ports.every((port) => port.direction !== 'inout')) return top;
  const driven = new Uint8Array(top.netCount);
  for (const net of top.gates.output) driven[net] = 1;
  for (const { q } of top.registers) driven[q] = 1;
  for (const net of top.instances.flatMap(({ connections }) => connections.flatMap(({ nets }) => nets)))
    driven[net] = 1;
  const ports = top.ports.flatMap((port): Port[] => {
    if (port.direction !== 'inout' || port.nets.some((net) => driven[net])) return [port];
    return (['input', 'output'] as const).map((direction) => ({ ...port, direction }));
  });
  return { ...top, ports };
}

/** Builds a top module and all that it uses, one after another, so that depth costs no stack. */
export class Elaborator {
  private readonly context: Context;
  private readonly waiting: ModuleElaboration[] = [];
  private readonly cellModules: Module[] = [];
  private readonly cells: Map<string, Interface> = new Map();
  private readonly interfaces: Map<string, Interface> = new Map();
  private readonly names: Set<string> = new Set();

  constructor(
    private readonly file: FileSyntax,
    private readonly library: CellLibrary | undefined,
    private readonly warnings: Diagnostic[],
  ) {
    this.context = { tape: file.tape, places: file.places, effort: new Effort(file.places) };
  }

  design(top: ModuleSyntax): Design {
    const { cellModules, waiting, warnings } = this;
    this.variant(top, new Map());
    const built: Module[] = [];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      built.push(next.build((instance, evaluator) => this.resolve(instance, evaluator)));
    }
    built[0] = withFeedthroughs(built[0]);
    return { top: built[0], modules: [...built, ...cellModules], warnings };
  }

  private resolve(instance: Instance, evaluator: Evaluator): Interface | Primitive {
    const { type, primitive, at } = instance;
    const syntax = primitive ? undefined : this.file.modules.get(type);
    // A module of declarations alone is a stub for the library's cell.
    const mayBeCell = !primitive && (!syntax || (syntax.body.onlyDeclares && !syntax.obstacle));
    const cell = mayBeCell ? this.cell(type) : undefined;
    if (cell) return cell;
    if (syntax) return this.variant(syntax, this.overrides(instance, syntax, evaluator));
    const gate = PRIMITIVES.get(primitive ? type : type.toLowerCase());
    if (gate && (primitive || !instance.names)) return gate;
    const cellNames = this.library?.cellNames() ?? [];
    const known = [...this.file.modules.keys(), ...PRIMITIVES.keys(), ...cellNames];
    const advice =
      cellNames.length > 0 ? 'the cell library lacks it too' : 'if it is a library cell, give --liberty FILE';
    throw this.file.places.error(`module '${type}' is not defined`, at, didYouMean(type, known) ?? advice);
  }

  private cell(name: string): Interface | undefined {
    const known = this.cells.get(name);
    const cell = known ? undefined : this.library?.cell(name);
    if (!cell) return known;
    const shapes = cell.module.ports.map((port) => ({ ...port, width: port.nets.length, signed: false }));
    const plainCell = isPlainCell(cell.module) ? cell.module : undefined;
    const target = {
      name,
      ports: new Map(shapes.map((port) => [port.name, port])),
      powerPins: cell.powerPins,
      plainCell,
    };
    if (!plainCell) this.cellModules.push(cell.module);
    this.cells.set(name, target);
    return target;
  }

  private overrides({ parameters, at }: Instance, syntax: ModuleSyntax, evaluator: Evaluator): Map<string, Value> {
    const overrides = new Map<string, Value>();
    if (!parameters || syntax.obstacle) return overrides;
    const { places, tape } = this.file;
    const declared = syntax.body.parameters.filter(({ local }) => !local).map(({ name }) => name);
    for (const [i, value] of parameters.values.entries()) {
      const name = (parameters.names ?? declared)[i];
      const place = value === undefined ? at : tape.at(value);
      // A module without parameters takes `#1` as a delay, as a gate does.
      if (!parameters.names && declared.length === 0 && parameters.values.length === 1) break;
      if (name === undefined)
        throw places.error(`'${syntax.name}' has only ${counted(declared.length, 'parameter')}`, place);
      if (!declared.includes(name)) {
        throw places.error(`'${syntax.name}' has no parameter '${name}'`, place, didYouMean(name, declared));
      }
      if (value !== undefined)
        overrides.set(name, constantOf(evaluator, { signed: false }, evaluator.operand(value), place).value);
    }
    return overrides;
  }

  private variant(syntax: ModuleSyntax, overrides: ReadonlyMap<string, Value>): Interface {
    if (syntax.obstacle) throw syntax.obstacle;
    const key = overrides.size === 0 ? syntax.name : `${syntax.name} ${JSON.stringify([...overrides])}`;
    const known = this.interfaces.get(key);
    if (known) return known;
    if (overrides.size > 0) this.context.effort.spend(VARIANT_COST, syntax.at);
    const elaboration = new ModuleElaboration(
      this.variantName(syntax, overrides),
      syntax,
      overrides,
      this.context,
      this.warnings,
    );
    this.interfaces.set(key, elaboration);
    this.waiting.push(elaboration);
    return elaboration;
  }

  /** `adder`, or `adder#(WIDTH=8)`. */
  private variantName({ name }: ModuleSyntax, overrides: ReadonlyMap<string, Value>): string {
    if (overrides.size === 0) return name;
    const settings = [...overrides].map(([parameter, { bits, signed }]) => `${parameter}=${numberOf(bits, signed)}`);
    let full = `${name}#(${settings.join(',')})`;
    // One number may be given at two widths.
    if (this.names.has(full) || this.file.modules.has(full)) full += this.names.size;
    this.names.add(full);
    return full;
  }
}
