/** A cell as `0`, `1` or `-`. */
export function cellValue(cell: string): string | undefined {
  if (cell === '0' || cell === '1') return cell;
  if (/^(0([.,]0+)?(e\+?0+)?|false|f|l|low)$/i.test(cell)) return '0';
  if (/^(1([.,]0+)?(e\+?0+)?|true|t|h|high)$/i.test(cell)) return '1';
  return /^([x\-–—−*?d]|dc)$/i.test(cell) ? '-' : undefined;
}

export function isBlank(cell: string | undefined): boolean {
  return cell === undefined || cell === '' || cell === '|';
}
