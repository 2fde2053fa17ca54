import { type Diagnostic, GatefoldError } from '../base/errors.js';
import { counted } from '../base/text.js';

const MOST_SHOWN = 25;

/** Gathers errors and warnings, so that one run reports them all. Past the first few they are only counted. */
export class Problems {
  readonly warnings: Diagnostic[] = [];
  errorCount = 0;
  private readonly errors: Diagnostic[] = [];

  /** `describe` is called only for an error that will be shown, so it may take its time. */
  error(describe: () => Diagnostic): void {
    if (this.errorCount++ < MOST_SHOWN) this.errors.push(describe());
  }

  warn(describe: () => Diagnostic): void {
    if (this.warnings.length < MOST_SHOWN) this.warnings.push({ ...describe(), severity: 'warning' });
  }

  /** Throws the errors, if there are any, in the order of their places. */
  throwAny(): void {
    if (this.errorCount === 0) return;
    const shown = this.errors.sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
    const hidden = this.errorCount - shown.length;
    throw new GatefoldError(hidden > 0 ? [...shown, { message: `and ${counted(hidden, 'more error')}` }] : shown);
  }
}
