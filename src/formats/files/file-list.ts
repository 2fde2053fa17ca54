import { type Diagnostic, GatefoldError } from '../../base/errors.js';
import { type Source, type Span, spanAt } from '../../base/source.js';
import type { FileSystem } from './file-system.js';
import { folderOf, joinPath } from './paths.js';

/** What one entry of a `.f` list asks for. A `library` is read only for the modules that the design lacks. */
export type ListEntry =
  | { readonly kind: 'file' | 'list' | 'library' | 'include'; readonly path: string; readonly span: Span }
  | { readonly kind: 'define' | 'parameter' | 'top'; readonly text: string; readonly span: Span };

type Kind = ListEntry['kind'];

/** Options whose value is the next word, or for `-I`, `-D` and `-G` the rest of their own. */
const VALUED: ReadonlyMap<string, Kind | 'ignored'> = new Map([
  ...(['-f', '-F', '-c', '-file'] as const).map((option) => [option, 'list'] as const),
  ...(['-v', '-y'] as const).map((option) => [option, 'library'] as const),
  ...(['-I', '-incdir'] as const).map((option) => [option, 'include'] as const),
  ...(['-D', '-define'] as const).map((option) => [option, 'define'] as const),
  ...(['--top', '--top-module', '-top', '-s'] as const).map((option) => [option, 'top'] as const),
  ...(['-timescale', '--timescale', '-work', '-o'] as const).map((option) => [option, 'ignored'] as const),
  ['-G', 'parameter'],
]);
const PLUS_OPTIONS: ReadonlyMap<string, Kind> = new Map([
  ['incdir', 'include'],
  ['define', 'define'],
  ['parameter', 'parameter'],
  ['libdir', 'library'],
]);
/** Options of other tools that change nothing in a circuit. */
const HARMLESS = /^(?:\+(?:libext|timescale)\+|\+v2k$|--?sv(?:erilog)?$|-W|-timescale=|-g20\d\d$)/;
const WORD = /\/\/.*|#.*|\/\*[\s\S]*?\*\/|\\(?=\s)|((?:"[^"\n]*"|(?!\/\/\s)\S)+)/g;

class ListReader {
  readonly entries: ListEntry[] = [];

  constructor(
    private readonly source: Source,
    private readonly files: FileSystem,
    private readonly warnings: Diagnostic[],
  ) {}

  read(): void {
    const words = Array.from(this.source.text.matchAll(WORD)).filter((match) => match[1] !== undefined);
    for (let i = 0; i < words.length; i++) {
      const [word] = words[i];
      const span = this.spanOf(words[i]);
      const [, plus, values] = /^\+(\w+)\+(.*)/.exec(word) ?? [];
      const kind = VALUED.get(word);
      const plusKind = PLUS_OPTIONS.get(plus);
      if (kind) {
        if (++i === words.length) throw new GatefoldError(`${word} needs a value`, { span });
        if (kind !== 'ignored') this.add(kind, words[i][0], this.spanOf(words[i]));
      } else if (/^-[IDG]/.test(word)) this.add(VALUED.get(word.slice(0, 2)) as Kind, word.slice(2), span);
      else if (plusKind) for (const value of values.match(/(?:"[^"]*"|[^+])+/g) ?? []) this.add(plusKind, value, span);
      else if (!/^[-+]/.test(word)) this.add('file', word, span);
      else if (!HARMLESS.test(word)) this.warnings.push({ message: `the option ${word} is passed over`, span });
    }
  }

  private spanOf(word: RegExpExecArray): Span {
    return spanAt(this.source, word.index, word.index + word[0].length);
  }

  private add(kind: Kind, word: string, span: Span): void {
    if (kind === 'define' || kind === 'parameter' || kind === 'top') this.entries.push({ kind, text: word, span });
    else this.entries.push({ kind, path: this.locate(word.replaceAll('"', ''), span), span });
  }

  /** Tools differ on where a relative path starts, so both are tried: the list's folder, then the current one. */
  private locate(written: string, span: Span): string {
    const path = written.replace(/\$(?:\{(\w+)\}|\((\w+)\)|(\w+))/g, (_, ...groups: (string | undefined)[]) => {
      const name = String(groups[0] ?? groups[1] ?? groups[2]);
      const value = this.files.variable(name);
      if (value === undefined) throw new GatefoldError(`the environment variable ${name} is not set`, { span });
      return value;
    });
    const places = [joinPath(folderOf(this.source.name), path), joinPath('', path)];
    return places.find((place) => this.files.kindOf(place)) ?? places[0];
  }
}

/** The entries of a file list, as simulators take with `-f`. */
export function readFileList(source: Source, files: FileSystem, warnings: Diagnostic[]): ListEntry[] {
  const reader = new ListReader(source, files, warnings);
  reader.read();
  return reader.entries;
}
