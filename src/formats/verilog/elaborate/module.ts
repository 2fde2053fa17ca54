import type { Diagnostic } from '../../../base/errors.js';
import { ModuleBuilder } from '../../../netlist/builder.js';
import type { Module } from '../../../netlist/model.js';
import { ONE, ZERO } from '../../rtl/bits.js';
import { Emitter } from '../../rtl/emitter.js';
import { filled } from '../../rtl/words.js';
import type { Body } from '../parse/body.js';
import { type Expression, Step } from '../parse/expression-tape.js';
import type { DataType, Instance, ModuleSyntax } from '../parse/syntax.js';
import type { Place } from '../places.js';
import type { Primitive } from '../primitives.js';
import { busOf, declareParameter, declareWire } from './declarations.js';
import { type Context, Evaluator } from './evaluator.js';
import { generate } from './generate.js';
import { Instances, type Interface, type PortShape } from './instances.js';
import { assigned } from './operand.js';
import { Processes } from './processes.js';
import { isVariable, netsOf, Scope, type Value, widthOf } from './scope.js';

/** Finds what an instance names. The evaluator is for its parameter values. */
export type Resolver = (instance: Instance, evaluator: Evaluator) => Interface | Primitive;

const IMPLICIT: DataType = { signed: false };

/** One module under one set of parameter values. Its ports are known at once, and its body is built later. */
export class ModuleElaboration implements Interface {
  readonly ports: Map<string, PortShape> = new Map();
  private readonly builder: ModuleBuilder;
  private readonly evaluator: Evaluator;
  private readonly emitter: Emitter;
  private readonly instances: Instances;
  /** The module's body, then each generate block that is made. */
  private readonly blocks: { readonly scope: Scope; readonly body: Body }[] = [];

  constructor(
    readonly name: string,
    private readonly syntax: ModuleSyntax,
    overrides: ReadonlyMap<string, Value>,
    private readonly context: Context,
    warnings: Diagnostic[],
  ) {
    const symbols = context.tape.symbols.texts.length;
    const { source, start } = context.places.span(syntax.at);
    this.builder = new ModuleBuilder(name, source, start);
    this.evaluator = new Evaluator(context, new Scope(undefined, '', 8 * syntax.body.size > symbols ? symbols : 0));
    this.emitter = new Emitter(this.builder);
    this.instances = new Instances(this.evaluator, this.emitter, warnings);
    this.open(this.evaluator.scope, syntax.body, overrides);
    this.declarePorts();
  }

  build(resolve: Resolver): Module {
    const { evaluator, emitter, instances } = this;
    for (const { scope, body } of this.blocks)
      generate(evaluator, scope, body, (inner, block) => this.open(inner, block));
    if (this.syntax.implicitNets) evaluator.declareImplicitNets = () => this.declareImplicitNets();
    const processes = new Processes(evaluator, emitter, (at) => this.moveTo(at));
    for (const { scope, body } of this.blocks) {
      evaluator.scope = scope;
      this.finishWires(scope);
      body.forEachInstance((instance) => {
        this.moveTo(instance.at);
        const target = resolve(instance, evaluator);
        if ('kind' in target) instances.gate(instance, target);
        else instances.module(instance, target);
      });
      body.forEachAssignment((target, value, at) => {
        this.moveTo(at);
        const nets = evaluator.target(target);
        emitter.drive(nets, assigned(evaluator.operand(value), nets.length));
      });
      for (const process of body.processes) processes.add(process);
    }
    processes.finish();
    return this.builder.finish();
  }

  /** The builder knows one file, so text that is included within a module is cited as the module itself. */
  private moveTo(at: Place): void {
    this.builder.offset = this.context.places.offsetBeside(this.syntax.at, at);
  }

  private open(scope: Scope, body: Body, overrides?: ReadonlyMap<string, Value>): void {
    const { evaluator } = this;
    evaluator.scope = scope;
    this.context.effort.spend(body.size, this.syntax.at);
    for (const parameter of body.parameters) declareParameter(evaluator, parameter, overrides?.get(parameter.name));
    body.forEachDeclaration((declaration) => declareWire(evaluator, this.builder, declaration));
    this.blocks.push({ scope, body });
  }

  private declarePorts(): void {
    const { places, tape } = this.context;
    for (const { symbol, at } of this.syntax.ports) {
      const name = tape.symbols.texts[symbol];
      const wire = this.evaluator.scope.own(symbol);
      if (!wire || 'value' in wire || !wire.type.direction) {
        throw places.error(`the port '${name}' has no direction`, at, 'declare it as an input or an output');
      }
      if (this.ports.has(name)) throw places.error(`the port '${name}' is listed twice`, at, 'remove one');
      const { direction, signed } = wire.type;
      this.ports.set(name, { name, direction, signed, width: widthOf(wire.range) });
      this.builder.addPort({ ...busOf(name, wire), direction, span: places.span(wire.at) });
      if (isVariable(wire.type)) for (const net of netsOf(wire)) this.evaluator.observed.add(net);
    }
  }

  /** Does what a declaration implies beyond its nets. */
  private finishWires(scope: Scope): void {
    for (const wire of scope.declared) {
      if ('value' in wire) continue;
      const { name } = wire;
      const { direction, storage } = wire.type;
      if (direction && (scope.parent || !this.ports.has(name))) {
        const message = `'${name}' is declared as an ${direction}, but is not among the ports of '${this.syntax.name}'`;
        throw this.context.places.error(message, wire.at, "add it to the list after the module's name");
      }
      if (wire.range && !direction && storage !== 'integer') this.builder.buses.push(busOf(scope.prefix + name, wire));
      if (storage === 'trireg') for (const net of netsOf(wire)) this.instances.chargedNets.add(net);
      if (storage === 'supply0' || storage === 'supply1') {
        this.moveTo(wire.at);
        this.emitter.drive(netsOf(wire), filled(widthOf(wire.range), storage === 'supply1' ? ONE : ZERO));
      }
    }
  }

  /** An undeclared name is a wire if it is connected to an instance or assigned to, anywhere in its block. */
  private declareImplicitNets(): void {
    const { evaluator } = this;
    const { tape } = this.context;
    const { scope: resumed } = evaluator;
    const declareIn = (expression: Expression | undefined): void => {
      if (expression === undefined) return;
      for (let i = expression, end = tape.end(i); i < end; i++) {
        if (tape.step(i) !== Step.name || evaluator.scope.find(tape.symbol(i))) continue;
        declareWire(evaluator, this.builder, { type: IMPLICIT, symbol: tape.symbol(i), at: tape.at(i) });
      }
    };
    for (const { scope, body } of this.blocks) {
      evaluator.scope = scope;
      body.forEachAssignment(declareIn);
      body.forEachInstance(({ values }) => values.forEach(declareIn));
    }
    evaluator.scope = resumed;
    evaluator.declareImplicitNets = undefined;
  }
}
