import { describeSpan, positionOf, type Span } from './source.js';

/** One thing wrong with a user's input. */
export interface Diagnostic {
  readonly message: string;
  /** `info` is shown as a note: it tells of something that was done, and asks for nothing. */
  readonly severity?: 'error' | 'warning' | 'info';
  readonly span?: Span;
  /** Where the fault lies when there is no line to show, such as `adder.aig: byte 120`. */
  readonly place?: string;
  /** What the user can do about it. */
  readonly hint?: string;
  /** Related places, such as an earlier definition. */
  readonly notes?: readonly { readonly message: string; readonly span?: Span }[];
}

/** Bad input, bad usage or a limit. Any other exception is a fault in Gatefold. */
export class GatefoldError extends Error {
  override readonly name: string = 'GatefoldError';
  readonly diagnostics: readonly Diagnostic[];

  constructor(problem: string | readonly Diagnostic[], details: Omit<Diagnostic, 'message'> = {}) {
    const diagnostics = typeof problem === 'string' ? [{ message: problem, ...details }] : problem;
    super(diagnostics.map(headline).join('\n'));
    this.diagnostics = diagnostics;
  }
}

function headline({ message, span, place }: Diagnostic): string {
  const where = span ? describeSpan(span) : place;
  return where ? `${where}: ${message}` : message;
}

const EXCERPT_WIDTH = 100;

/** Control characters in a user's file must not reach a terminal as commands. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (character) => (character === '\t' ? ' ' : '\ufffd'));
}

function excerpt(span: Span): string {
  const { line, column, lineText } = positionOf(span);
  const from = column > EXCERPT_WIDTH ? column - EXCERPT_WIDTH / 2 : 0;
  const shown = lineText.slice(from, from + EXCERPT_WIDTH + 20);
  const indent = column - 1 - from;
  const carets = '^'.repeat(Math.max(1, Math.min(span.end - span.start, shown.length - indent)));
  return `\n  ${line} | ${shown}\n  ${' '.repeat(String(line).length)} | ${' '.repeat(indent)}${carets}`;
}

function paragraph(label: string, message: string, span?: Span, place?: string): string {
  return headline({ message: `${label}: ${message}`, span, place }) + (span ? excerpt(span) : '');
}

/** `file:line:column`, the cause, the line with a caret, any notes, and the hint. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { severity = 'error', message, span, place, notes = [], hint } = diagnostic;
  const label = severity === 'info' ? 'note' : severity;
  const parts = [paragraph(label, message, span, place), ...notes.map((n) => paragraph('note', n.message, n.span))];
  if (hint) parts.push(`  hint: ${hint}`);
  return printable(parts.join('\n'));
}
