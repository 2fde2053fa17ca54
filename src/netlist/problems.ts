import { type Diagnostic, GatefoldError } from '../base/errors.js';
import { counted } from '../base/text.js';

const MOST_SHOWN = 25;

/** Gathers errors and warnings, so that one run reports them all. Past the first few they are only counted. */
export class Problems {
  errorCount = 0;
  private warningCount = 0;
  private readonly shownWarnings: Diagnostic[] = [];
  private readonly errors: Diagnostic[] = [];

  /** `describe` is called only for an error that will be shown, so it may take its time. */
  error(describe: () => Diagnostic): void {
    if (this.errorCount++ < MOST_SHOWN) this.errors.push(describe());
  }

  warn(describe: () => Diagnostic): void {
    if (this.warningCount++ < MOST_SHOWN) this.shownWarnings.push({ severity: 'warning', ...describe() });
  }

  note(describe: () => Diagnostic): void {
    this.warn(() => ({ ...describe(), severity: 'info' }));
  }

  /** The warnings and the notes. */
  get warnings(): Diagnostic[] {
    const hidden = this.warningCount - MOST_SHOWN;
    const rest: Diagnostic = { severity: 'warning', message: `and ${counted(hidden, 'more message')}` };
    return hidden > 0 ? [...this.shownWarnings, rest] : this.shownWarnings;
  }

  /** Throws the errors, if there are any, in the order of their places. */
  throwAny(): void {
    if (this.errorCount === 0) return;
    const shown = this.errors.sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
    const hidden = this.errorCount - shown.length;
    throw new GatefoldError(hidden > 0 ? [...shown, { message: `and ${counted(hidden, 'more error')}` }] : shown);
  }
}
