import { IntList } from '../../base/int-list.js';
import type { Place } from './places.js';

/** The number of an expression's first step. Its steps follow in postfix order, up to an `end`. */
export type Expression = number;

export const Step = {
  end: 0,
  name: 1,
  number: 2,
  unary: 3,
  binary: 4,
  conditional: 5,
  /** Its text is the number of values that it joins. */
  concatenate: 6,
  replicate: 7,
  /** `[i]` has the text `[`; the part selects have `:`, `+:` and `-:`. */
  select: 8,
  call: 9,
  /** The name that a later `select` takes bits from. */
  base: 10,
} as const;
export type Step = (typeof Step)[keyof typeof Step];

/** Every expression of a file, in postfix order: compact, and evaluated without recursion however deep it is. */
export class Tape {
  private readonly steps: IntList = new IntList();
  private readonly places: IntList = new IntList();
  private readonly texts: string[] = [];

  get length(): number {
    return this.steps.length;
  }

  add(step: Step, text: string, at: Place): void {
    this.steps.push(step);
    this.places.push(at);
    this.texts.push(text);
  }

  step(index: number): Step {
    return this.steps.data[index] as Step;
  }

  /** The name, number or operator. */
  text(index: number): string {
    return this.texts[index];
  }

  at(index: number): Place {
    return this.places.data[index];
  }

  /** Ends the expression that began at `start`, and returns it. */
  close(start: number): Expression {
    this.add(Step.end, '', 0);
    return start;
  }

  /** Repeats an earlier expression as an operand. */
  append(expression: Expression): void {
    for (let i = expression; this.step(i) !== Step.end; i++) this.add(this.step(i), this.text(i), this.at(i));
  }

  /** An expression of one name or number. */
  single(step: Step, text: string, at: Place): Expression {
    this.add(step, text, at);
    return this.close(this.length - 1);
  }

  /** The name, if the expression is nothing more. */
  bareName(expression: Expression): string | undefined {
    const bare = this.step(expression) === Step.name && this.step(expression + 1) === Step.end;
    return bare ? this.text(expression) : undefined;
  }
}
