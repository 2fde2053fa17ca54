import type { Diagnostic } from '../../base/errors.js';

/** The constants other than `0` and `1`. */
export const SPELT_CONSTANT: string = String.raw`\b(?:true|false|1'b[01])\b(?![$[])`;

/** How names are written in a text. */
export interface Notation {
  /** Whether `ab` is a product, as in the papers, and not one name, as in C. */
  readonly juxtaposes: boolean;
  readonly warning?: Diagnostic;
}

/** People write the letters of a product once each and in order, so any other run of three is likely a word. */
function looksLikeWord(run: string): boolean {
  return [...run.toLowerCase()].some((letter, i, letters) => i > 0 && letter <= letters[i - 1]);
}

function withProducts(text: string, declared: readonly string[]): Notation {
  const longNames = declared.filter((name) => name.length > 1);
  const word = text
    .match(/[a-z]{3,}/gi)
    ?.find((run) => looksLikeWord(run) && !longNames.some((name) => run.includes(name) || name.includes(run)));
  if (!word) return { juxtaposes: true };
  const message = `'${word}' is read as the product ${[...word].join(' & ')}`;
  const hint = `for one name, write | and & as in C, or declare it: f(${word}, …) = …`;
  return { juxtaposes: true, warning: { severity: 'warning', message, hint } };
}

function withWords(text: string): Notation {
  const word = /\b[a-z]{2,}\b/i.exec(text)?.[0];
  if (!word) return { juxtaposes: false };
  const hint = `for a product, write ${[...word].join(' & ')}`;
  return { juxtaposes: false, warning: { severity: 'warning', message: `'${word}' is read as one name`, hint } };
}

/** A text with an operator for AND, or with C's for OR, has no need of juxtaposition, so its names are whole words. */
export function notationOf(formulas: readonly string[], declared: readonly string[]): Notation {
  const text = formulas.join(';').replace(new RegExp(SPELT_CONSTANT, 'gi'), '1');
  if (/[&|*?∧]|[=!]=|\w[\s)']+(n?and|n?or|xn?or)\b|\bnot[\s(]/i.test(text)) return { juxtaposes: false };
  const inTextbookStyle = !/[\^~!]/.test(text) || /['’′+⊕·]|[\w)]\s*\(|\)\s*\w|\w\s+\w|\w[~!]/.test(text);
  return inTextbookStyle ? withProducts(text, declared) : withWords(text);
}
