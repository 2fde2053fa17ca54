import {
  ANY,
  ARRAY,
  COMPARABLE,
  type Compound,
  FUNCTION,
  NUMBER,
  ORDERED,
  resolved,
  type Term,
  TUPLE,
  type Variable,
} from './terms.js';

/** A type is cut short after so many parts. */
const MAX_PARTS = 200;

const CLASSES: ReadonlyMap<number, string> = new Map([
  [NUMBER, 'a number'],
  [ORDERED, 'a number, a character or a string'],
  [COMPARABLE, 'something that == can compare'],
]);

enum Binding {
  comma,
  arrow,
  application,
  atom,
}

/** Writes types as a program would, with one numbering of the variables for all of them. */
export class TypeWriter {
  private readonly numbers: Map<Variable, number> = new Map();
  private parts = 0;

  /** A type, and what its variables are kept to. */
  scheme(term: Term): [type: string, limits: string] {
    const text = this.write(term);
    const limits = [...this.numbers].flatMap(([{ sorts }, n]) =>
      CLASSES.has(sorts) ? `*${n} is ${CLASSES.get(sorts)}` : [],
    );
    return [text, limits.join('; ')];
  }

  /** A type within a sentence. Id 88 called the type of all numbers N. */
  phrase(term: Term): string {
    const type = resolved(term);
    const described = type.head ? undefined : CLASSES.get(type.sorts);
    this.parts = 0;
    return described ?? this.write(type, Binding.arrow, true);
  }

  private write(term: Term, wanted: Binding = Binding.comma, brief: boolean = false): string {
    const type = resolved(term);
    if (++this.parts > MAX_PARTS) return '…';
    if (!type.head) {
      if (brief && type.sorts === NUMBER) return 'N';
      if (!this.numbers.has(type)) this.numbers.set(type, this.numbers.size);
      return `*${this.numbers.get(type)}`;
    }
    const [text, binding] = this.compound(type, (inner, tightness) => this.write(inner, tightness, brief));
    return binding < wanted ? `(${text})` : text;
  }

  private compound({ head, args }: Compound, write: (term: Term, wanted: Binding) => string): [string, Binding] {
    if (args.length === 0) return [head.name, Binding.atom];
    if (head === TUPLE) return [args.map((arg) => write(arg, Binding.arrow)).join(', '), Binding.comma];
    if (head === FUNCTION)
      return [`${write(args[0], Binding.application)} -> ${write(args[1], Binding.arrow)}`, Binding.arrow];
    const [name, shown] = head === ARRAY ? [arrayName(args), args.slice(2)] : [head.name, args];
    return [[name, ...shown.map((arg) => write(arg, Binding.atom))].join(' '), Binding.application];
  }
}

/** An array whose index is not yet known is an `nD_array`. */
function arrayName(args: readonly Term[]): string {
  const [semantics, index] = args.map(resolved);
  const mark = semantics.head?.name ?? '';
  if (!index.head && index.sorts === ANY) return `nD_${mark}array`;
  const rank = index.head === TUPLE ? index.args.length : 1;
  return rank > 2 ? `${rank}D_${mark}array` : `${mark}${rank === 2 ? 'matrix' : 'array'}`;
}
