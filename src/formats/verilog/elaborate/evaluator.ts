import { didYouMean } from '../../../base/suggest.js';
import { type BitRange, type Net, NO_NET } from '../../../netlist/model.js';
import { type Bit, mux, ONE, UNKNOWN } from '../../rtl/bits.js';
import { anyOf, chooseByIndex, filled, numberOf, type Word } from '../../rtl/words.js';
import { type Expression, Step, type Tape } from '../parse/expression-tape.js';
import type { Range } from '../parse/syntax.js';
import type { Place, Places } from '../places.js';
import type { Effort } from './effort.js';
import { literalValue } from './number.js';
import { alone, type Operand } from './operand.js';
import { Operations } from './operations.js';
import { isVariable, type Named, type Scope, type Value, type Wire, widthOf } from './scope.js';

/** What a block has so far given to one bit of a variable: `value`, wherever `enable` is 1. */
export interface Assigned {
  readonly value: Bit;
  readonly enable: Bit;
}

/** What the modules of one design share. */
export interface Context {
  readonly tape: Tape;
  readonly places: Places;
  readonly effort: Effort;
}

const MAX_SUGGESTIONS = 20_000;
const MAX_INDEX: number = 2 ** 31;

/** Turns the expressions of one module into bits. */
export class Evaluator {
  /** While a block runs, gives the result of its blocking assignments. */
  overlay: ((net: Net) => Assigned | undefined) | undefined;
  /** Gives undeclared names a last chance. */
  declareImplicitNets: (() => void) | undefined;
  /** The bits of variables that something reads, beyond the block's own use of what it has just assigned. */
  readonly observed: Set<Net> = new Set();
  private readonly literals: Map<string, Value> = new Map();
  private readonly operations: Operations;
  private inTarget = false;

  constructor(
    readonly context: Context,
    public scope: Scope,
  ) {
    this.operations = new Operations(context.places, context.effort);
  }

  operand(expression: Expression): Operand {
    const { tape } = this.context;
    const { operations } = this;
    const stack: Operand[] = [];
    const bases: number[] = [];
    const pop = (): Operand => stack.pop() as Operand;
    for (let i = expression, end = tape.end(i); i < end; i++) {
      const step = tape.step(i);
      const text = tape.text(i);
      const at = tape.at(i);
      if (step === Step.base) bases.push(i);
      else if (step === Step.name) stack.push(this.whole(this.lookUp(i), at));
      else if (step === Step.number) stack.push(this.literal(text, at));
      else if (step === Step.unary) stack.push(operations.unary(text, pop(), at));
      else if (step === Step.call) stack.push(operations.call(text, alone(pop()), at));
      else if (step === Step.concatenate) stack.push(operations.concatenate(stack.splice(-tape.symbol(i)), at));
      else if (step === Step.select)
        stack.push(this.select(bases.pop() as number, i, stack.splice(text === '[' ? -1 : -2)));
      else {
        const right = pop();
        const left = pop();
        if (step === Step.binary) stack.push(operations.binary(text, left, right, at));
        else if (step === Step.replicate)
          stack.push(operations.replicate(this.integer(left, at), alone(right).bits, at));
        else stack.push(operations.conditional(pop(), left, right, at));
      }
    }
    return stack[0];
  }

  /** 1 where the expression is not zero. */
  truth(expression: Expression): Bit {
    return anyOf(alone(this.operand(expression)).bits);
  }

  /** The nets that an assignment to the expression drives, lowest bit first. */
  target(expression: Expression): readonly Net[] {
    const plain = !this.overlay && this.plainWire(expression);
    if (plain) return [plain.first];
    this.inTarget = true;
    const { nets } = alone(this.operand(expression));
    this.inTarget = false;
    if (nets) return nets;
    const { places, tape } = this.context;
    const hint = 'only a wire or a reg, a part of one, or a concatenation of these can be driven';
    throw places.error('this cannot be driven', tape.at(expression), hint);
  }

  /** The wire of one bit that an expression names, if that is all it does. Most of a large netlist is read so. */
  plainWire(expression: Expression): Wire | undefined {
    if (!this.context.tape.isSingle(expression, Step.name)) return undefined;
    const named = this.lookUp(expression);
    return 'value' in named || named.range || isVariable(named.type) ? undefined : named;
  }

  range({ left, right }: Range): BitRange {
    const at = this.context.tape.at(left);
    const range = { left: this.integer(this.operand(left), at), right: this.integer(this.operand(right), at) };
    this.context.effort.checkWidth(widthOf(range), at);
    return range;
  }

  integer(operand: Operand, at: Place): number {
    const { bits, signed } = alone(operand);
    const value = numberOf(bits, signed);
    if (value === undefined)
      throw this.context.places.error('this must be a constant', at, 'use a number or a parameter');
    if (Math.abs(Number(value)) > MAX_INDEX) throw this.context.places.error('this number does not fit in 32 bits', at);
    return Number(value);
  }

  private lookUp(step: number): Named {
    const { tape, places } = this.context;
    const named = this.scope.find(tape.symbol(step));
    if (named) return named;
    if (this.declareImplicitNets) {
      this.declareImplicitNets();
      return this.lookUp(step);
    }
    const name = tape.text(step);
    const known = this.scope.declared.slice(0, MAX_SUGGESTIONS).map((other) => other.name);
    const hint = didYouMean(name, known) ?? 'declare it as an input, a wire or a parameter';
    throw places.error(`'${name}' is not declared`, tape.at(step), hint);
  }

  private literal(text: string, at: Place): Value {
    const value = this.literals.get(text) ?? literalValue(text, at, this.context.places, this.context.effort);
    this.literals.set(text, value);
    return value;
  }

  private read(wire: Wire, net: Net): Bit {
    const given = this.overlay?.(net);
    // A block may assign what is declared as a wire. Reads of wires go unrecorded, so such a one counts as read.
    const observes = isVariable(wire.type) ? !this.inTarget && given?.enable !== ONE : this.inTarget && this.overlay;
    if (observes) this.observed.add(net);
    return given ? mux(given.enable, given.value, net) : net;
  }

  private whole(named: Named, at: Place): Value {
    if ('value' in named) return named.value;
    const value = this.part(named, 0, widthOf(named.range), at);
    return named.type.signed ? { ...value, signed: true } : value;
  }

  /** The bits from position `low` upwards; `x` outside what is declared. */
  private part(named: Named, low: number, width: number, at: Place): Value {
    this.context.effort.checkWidth(width, at);
    this.context.effort.spend(width / 4, at);
    if ('value' in named) {
      return { bits: filled(width, UNKNOWN).map((bit, i) => named.value.bits[low + i] ?? bit), signed: false };
    }
    const size = widthOf(named.range);
    const nets = new Array<Net>(width);
    const bits = new Array<Bit>(width);
    for (let i = 0; i < width; i++) {
      const inside = low + i >= 0 && low + i < size;
      nets[i] = inside ? named.first + low + i : NO_NET;
      bits[i] = inside ? this.read(named, nets[i]) : UNKNOWN;
    }
    return { bits, nets, signed: false };
  }

  private select(base: number, step: number, operands: readonly Operand[]): Value {
    const { tape, places } = this.context;
    const named = this.lookUp(base);
    const at = tape.at(base);
    const kind = tape.text(step);
    const range = named.range ?? { left: 0, right: 0 };
    const up = range.left >= range.right ? 1 : -1;
    const declared = `'${tape.text(base)}' is declared ${named.range ? `[${range.left}:${range.right}]` : 'as one bit'}`;
    const second = kind === '[' ? 1 : this.integer(operands[1], tape.at(step));
    const width = kind === ':' ? up * (this.integer(operands[0], tape.at(step)) - second) + 1 : second;
    if (width < 1) throw places.error(`this select ${kind === ':' ? 'runs the wrong way' : 'is empty'}`, at, declared);
    const startsAtTop = kind === ':' || kind === (up === 1 ? '-:' : '+:');
    const lowAt = (index: number): number => up * (index - range.right) - (startsAtTop ? width - 1 : 0);
    const index = alone(operands[0]);
    const constant = numberOf(index.bits, index.signed);
    if (constant === undefined) {
      if (this.inTarget) throw places.needsYosys('assignment at a variable index', at);
      const ends = [range.left, range.right];
      const reach = { least: Math.min(...ends) - width, most: Math.max(...ends) + width };
      this.context.effort.spend(width * (reach.most - reach.least), at);
      const partAt = (value: number): Word => this.part(named, lowAt(value), width, at).bits;
      return { bits: chooseByIndex(index, reach, partAt), signed: false };
    }
    const low = lowAt(Math.max(-2 * MAX_INDEX, Math.min(Number(constant), 2 * MAX_INDEX)));
    // A computed index may stray in a branch that is never taken, but a written one is a mistake.
    const written = step === base + 1 + operands.length && tape.step(base + 1) === Step.number;
    if (written && (low < 0 || low + width > widthOf(range))) throw places.error('this is out of range', at, declared);
    return this.part(named, low, width, at);
  }
}
