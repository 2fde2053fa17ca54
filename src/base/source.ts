/** A user's text, with the name under which messages cite it. */
export interface Source {
  readonly name: string;
  readonly text: string;
}

/** A stretch of a source, in UTF-16 offsets; `end` is exclusive. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** A place as an editor counts it: from line 1, column 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
  readonly lineText: string;
}

export function spanAt(source: Source, start: number, end: number = start + 1): Span {
  return { source, start, end };
}

/** Lines are counted only when a message needs them, so readers carry bare offsets. */
export function positionOf(span: Span): Position {
  const { text } = span.source;
  const offset = Math.min(span.start, text.length);
  let line = 1;
  let lineStart = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++;
    lineStart = at + 1;
  }
  const lineEnd = text.indexOf('\n', lineStart);
  const lineText = text.slice(lineStart, lineEnd < 0 ? text.length : lineEnd);
  return { line, column: offset - lineStart + 1, lineText };
}

/** `file:line:column`. */
export function describeSpan(span: Span): string {
  const { line, column } = positionOf(span);
  return `${span.source.name}:${line}:${column}`;
}

/** Text with any line ends and byte-order mark, as a source whose lines end in `\n` alone. */
export function sourceFromText(name: string, text: string): Source {
  const body = text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  return { name, text: body.includes('\r') ? body.replace(/\r\n?/g, '\n') : body };
}
