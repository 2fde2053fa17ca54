/** A cell as `0`, `1` or `-`. */
export function cellValue(written: string): string | undefined {
  if (written === '0' || written === '1') return written;
  // East Asian keyboards give digits and letters of full width.
  const cell = written.normalize('NFKC');
  if (/^(0([.,]0+)?(e\+?0+)?|false|f|l|low)$/i.test(cell)) return '0';
  if (/^(1([.,]0+)?(e\+?0+)?|true|t|h|high)$/i.test(cell)) return '1';
  return /^([x\-–—−*?d]|dc)$/i.test(cell) ? '-' : undefined;
}

/** What a spreadsheet shows in place of a value: `#REF!`, `#N/A`, `####`, `Err:502`, and their translations. */
export function isErrorValue(cell: string): boolean {
  return /^(?:#\S+[!?]|#N\/?[A-Z]|#NA?[A-Z]{0,2}\b|#{3,}|Err:\d+)$/.test(cell);
}

export function isBlank(cell: string | undefined): boolean {
  return cell === undefined || cell === '' || cell === '|';
}
