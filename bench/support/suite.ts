/** One target, with what was measured against it. */
export interface Figure {
  readonly target: string;
  /** Gatefold's figure, with the peer's from the same run. */
  readonly measured: string;
  readonly met: boolean;
}

export interface Table {
  readonly caption: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly (string | number)[])[];
}

/** Each file of `suites/` exports one as `suite`, and is found by its file name. */
export interface Suite {
  readonly title: string;
  /** How the figures are taken, in a short paragraph. */
  readonly method: string;
  run(): Promise<{ readonly figures: readonly Figure[]; readonly tables?: readonly Table[] }>;
}

/** Three significant digits, or all the digits of a larger whole number. */
export function round(value: number): string {
  return (value >= 100 ? Math.round(value) : Number(value.toPrecision(3))).toLocaleString('en', {
    maximumFractionDigits: 6,
  });
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
