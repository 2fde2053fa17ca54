/** The name of a port that its file leaves unnamed. As in ABC, numbers are padded to one length: `x00` to `x15`. */
export function defaultName(prefix: string, index: number, count: number): string {
  return prefix + String(index).padStart(String(count - 1).length, '0');
}
