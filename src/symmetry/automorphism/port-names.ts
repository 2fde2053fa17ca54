// How a mapping spells the port to which another goes.

/** A mapping by name. Keys are plain names, and values are spelt by `spellImage`. */
export interface PortMapping {
  readonly inputs: Record<string, string>;
  readonly outputs: Record<string, string>;
}

/** `!name` if inverted. A name that itself starts with `!`, after any backslashes, gets one more backslash in front. */
export function spellImage(name: string, inverted: boolean = false): string {
  return `${inverted ? '!' : ''}${/^\\*!/.test(name) ? '\\' : ''}${name}`;
}

/** The port that a value of a `PortMapping` names, and whether it is inverted. */
export function parseImage(image: string): { readonly name: string; readonly inverted: boolean } {
  const inverted = image.startsWith('!');
  return { name: image.slice(Number(inverted)).replace(/^\\(?=\\*!)/, ''), inverted };
}
