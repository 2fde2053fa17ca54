import { didYouMean } from '../../base/suggest.js';
import { withCommas } from '../../base/text.js';
import { showValue } from '../bits.js';
import { type Log, Mistake, mistake } from '../syntax/log.js';
import type { Token } from '../syntax/scanner.js';
import { Dependencies } from './dependencies.js';
import { addressValue, evaluate, type Value } from './evaluate.js';
import type { Expression } from './expression.js';
import type { Equate, Label, Program } from './program.js';

/** The values of a program's equates and labels. */
export class Symbols {
  /** The address at which each label and equate stands, filled in as the words are placed. */
  readonly addresses: Map<Label | Equate, number> = new Map();
  private readonly equates: Dependencies<Equate, Value>;

  constructor(
    private readonly program: Program,
    log: Log,
  ) {
    this.equates = new Dependencies(
      log,
      (equate) => this.equatesIn(equate.value),
      (equate) => this.evaluate(equate.value, this.addresses.get(equate)),
    );
  }

  evaluate(expression: Expression, here?: number): Value {
    return evaluate(expression, here, this.lookUp);
  }

  /** The value of an expression that must lie from `least` to `most`. */
  integer(what: string, expression: Expression, least: number, most: number, here?: number): number {
    const { number } = this.evaluate(expression, here);
    if (number >= least && number <= most) return Number(number);
    throw mistake(expression, `${what} must be from ${least} to ${withCommas(most)}, not ${showValue(number)}`);
  }

  readonly lookUp = (name: Token): Value => {
    const definition = this.program.definitions.get(name.text);
    if (!definition) throw new Mistake(() => ({ ...this.explainUnknown(name.text), span: name }));
    if (definition.kind === 'command') {
      throw mistake(name, `'${name.text}' is a command, not a value`, 'give it as an operand of its own');
    }
    if (definition.kind === 'label') {
      const address = this.addresses.get(definition);
      if (address !== undefined) return addressValue(BigInt(address));
      throw mistake(
        name,
        `an org depends on the later label '${name.text}'`,
        'an org may use only the labels above it',
      );
    }
    const value = definition.kind === 'equate' && this.equates.resultOf(definition);
    if (!value) throw new Mistake();
    return value;
  };

  private explainUnknown(name: string): { message: string; hint?: string } {
    if (this.program.fields.some(({ label }) => label?.text === name)) {
      return { message: `'${name}' is a field, not a value`, hint: `assign it with VALUE->${name}` };
    }
    return { message: `unknown name '${name}'`, hint: didYouMean(name, this.program.definitions.keys()) };
  }

  private equatesIn({ steps }: Expression): Equate[] {
    return steps
      .map((step) => (typeof step === 'object' ? this.program.definitions.get(step.text) : undefined))
      .filter((definition) => definition?.kind === 'equate');
  }
}
