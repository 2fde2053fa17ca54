import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import type { Name } from './syntax.js';

// What the manual has and Gatefold leaves out. Each is refused by name.

const INPUT_OUTPUT =
  /^(?:fopen|fclose|fseek|fposition|sopen_(?:in|out)|fpeek_char|std(?:in|out|err)|f?(?:print|scan)(?:f|_(?:char|int|float|string|nl))|f_(?:ok|err|end)|for_(?:read|write|append)|pr(?:[ifsc]|nl)|sc[ifsc])$/;

export function delayedComponent(span: Span): GatefoldError {
  return new GatefoldError('delayed components (§6.2 of the Id manual) are not supported', {
    span,
    hint: 'write {# e} to delay a value and force to get it; a comment starts with %',
  });
}

/** The refusal of a standard name that is left out, if this is one. */
export function omittedName({ key, text, span }: Name): GatefoldError | undefined {
  const refusal = (part: string, hint: string): GatefoldError =>
    new GatefoldError(`'${text}' is not supported: Gatefold leaves out ${part}`, { span, hint });
  if (INPUT_OUTPUT.test(key)) {
    return refusal('input and output (§A.13 of the Id manual)', 'main takes the input, and its result is the output');
  }
  if (['dealloc', 'clear', 'copy'].includes(key)) {
    return refusal('storage management (§A.14 of the Id manual)', 'make a new object, and leave the old one');
  }
  if (key !== 'upfrom' && key !== 'downfrom') return undefined;
  return refusal('endless lists (§6.2.1 of the Id manual)', 'give the range an end, as in 1 to n');
}
