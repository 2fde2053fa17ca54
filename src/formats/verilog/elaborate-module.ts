import type { Diagnostic } from '../../base/errors.js';
import { ModuleBuilder } from '../../netlist/builder.js';
import type { Module } from '../../netlist/model.js';
import { isConstant, ONE, ZERO } from './bits.js';
import { busOf, constantOf, declareParameter, declareWire, INTEGER } from './declarations.js';
import { Emitter } from './emitter.js';
import { type Context, Evaluator } from './evaluator.js';
import { ITERATION_COST } from './executor.js';
import { type Expression, Step } from './expression-tape.js';
import { Instances, type Interface, type PortShape } from './instances.js';
import { assigned } from './operand.js';
import type { Place } from './places.js';
import type { Primitive } from './primitives.js';
import { Processes } from './processes.js';
import { isVariable, netsOf, Scope, type Value, widthOf } from './scope.js';
import type { Conditional, DataType, GenerateBlock, Instance, Item, Loop, ModuleSyntax } from './syntax.js';
import { filled } from './words.js';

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
  private readonly blocks: { readonly scope: Scope; readonly items: readonly Item[] }[] = [];

  constructor(
    readonly name: string,
    private readonly syntax: ModuleSyntax,
    overrides: ReadonlyMap<string, Value>,
    private readonly context: Context,
    warnings: Diagnostic[],
  ) {
    const { source, start } = context.places.span(syntax.at);
    this.builder = new ModuleBuilder(name, source, start);
    this.evaluator = new Evaluator(context, new Scope());
    this.emitter = new Emitter(this.builder);
    this.instances = new Instances(this.evaluator, this.emitter, warnings);
    this.open(this.evaluator.scope, syntax.items, overrides);
    this.declarePorts();
  }

  build(resolve: Resolver): Module {
    const { evaluator, emitter, instances } = this;
    for (const { scope, items } of this.blocks) this.generate(scope, items);
    if (this.syntax.implicitNets) evaluator.declareImplicitNets = () => this.declareImplicitNets();
    const processes = new Processes(evaluator, emitter, (at) => this.moveTo(at));
    for (const { scope, items } of this.blocks) {
      evaluator.scope = scope;
      this.finishWires(scope);
      for (const item of items) {
        if (item.kind === 'always' || item.kind === 'initial') processes.add(item);
        if (item.kind !== 'assignment' && item.kind !== 'instance') continue;
        this.moveTo(item.at);
        if (item.kind === 'assignment') {
          const nets = evaluator.target(item.target);
          emitter.drive(nets, assigned(evaluator.operand(item.value), nets.length));
          continue;
        }
        const target = resolve(item, evaluator);
        if ('kind' in target) instances.gate(item, target);
        else instances.module(item, target);
      }
    }
    processes.finish();
    return this.builder.finish();
  }

  /** The builder knows one file, so text that is included within a module is cited as the module itself. */
  private moveTo(at: Place): void {
    this.builder.offset = this.context.places.offsetBeside(this.syntax.at, at);
  }

  private open(scope: Scope, items: readonly Item[], overrides?: ReadonlyMap<string, Value>): void {
    const { evaluator } = this;
    evaluator.scope = scope;
    this.context.effort.spend(ITERATION_COST + items.length, this.syntax.at);
    for (const item of items)
      if (item.kind === 'parameter') declareParameter(evaluator, item, overrides?.get(item.name));
    for (const item of items) if (item.kind === 'declaration') declareWire(evaluator, this.builder, item);
    this.blocks.push({ scope, items });
  }

  private declarePorts(): void {
    const { places } = this.context;
    const { names } = this.evaluator.scope;
    for (const { name, at } of this.syntax.ports) {
      const wire = names.get(name);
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
    for (const [name, wire] of scope.names) {
      if ('value' in wire) continue;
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
    const declareIn = (expression: Expression): void => {
      for (let i = expression; tape.step(i) !== Step.end; i++) {
        if (tape.step(i) !== Step.name || evaluator.scope.find(tape.text(i))) continue;
        declareWire(evaluator, this.builder, {
          kind: 'declaration',
          type: IMPLICIT,
          name: tape.text(i),
          at: tape.at(i),
        });
      }
    };
    for (const { scope, items } of this.blocks) {
      evaluator.scope = scope;
      for (const item of items) {
        if (item.kind === 'assignment') declareIn(item.target);
        if (item.kind === 'instance') for (const value of item.values) if (value !== undefined) declareIn(value);
      }
    }
    evaluator.scope = resumed;
    evaluator.declareImplicitNets = undefined;
  }

  private generate(scope: Scope, items: readonly Item[]): void {
    let count = 0;
    for (const item of items) {
      if (item.kind === 'if') this.generateIf(scope, item, `genblk${++count}`);
      else if (item.kind === 'for') this.generateLoop(scope, item, `genblk${++count}`);
    }
  }

  private holds(scope: Scope, condition: Expression): boolean {
    const { places, tape } = this.context;
    this.evaluator.scope = scope;
    const truth = this.evaluator.truth(condition);
    if (isConstant(truth)) return truth === ONE;
    const hint = 'to choose by a signal, use ? : or an always block';
    throw places.error('outside an always block, a condition must be constant', tape.at(condition), hint);
  }

  private generateIf(scope: Scope, { arms, otherwise }: Conditional<GenerateBlock>, unnamed: string): void {
    const block = arms.find((arm) => this.holds(scope, arm.condition))?.body ?? otherwise;
    if (block) this.open(new Scope(scope, `${scope.prefix}${block.label ?? unnamed}.`), block.items);
  }

  private generateLoop(scope: Scope, loop: Loop<GenerateBlock>, unnamed: string): void {
    const { evaluator } = this;
    const { body, at } = loop;
    evaluator.scope = scope;
    for (let next = loop.first; ; next = loop.step) {
      const counter = constantOf(evaluator, INTEGER, evaluator.operand(next), at);
      const pass = new Scope(
        scope,
        `${scope.prefix}${body.label ?? unnamed}[${evaluator.integer(counter.value, at)}].`,
      );
      pass.names.set(this.context.tape.text(loop.variable), counter);
      if (!this.holds(pass, loop.condition)) return;
      this.context.effort.spend(ITERATION_COST, at);
      this.open(pass, body.items);
    }
  }
}
