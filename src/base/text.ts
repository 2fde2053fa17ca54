/** `1 gate`, `12,000 gates`. */
export function counted(count: number | bigint, singular: string, plural: string = `${singular}s`): string {
  return `${withCommas(count)} ${Number(count) === 1 ? singular : plural}`;
}

/** Groups thousands without `Intl`, which is slow to start. */
export function withCommas(value: number | bigint): string {
  return String(value).replace(/^-?\d+/, (digits) => digits.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** Keeps a user's text as text inside HTML, SVG or an attribute of either. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`).replace(/[^\P{Cc}\n\t]/gu, '\ufffd');
}

/** One CSV field. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvField(value: string | number): string {
  if (typeof value === 'number') return String(value);
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
