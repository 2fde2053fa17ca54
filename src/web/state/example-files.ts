import type { SourceFile } from './workspace.js';

/** Picks files by their paths within `examples/`, from those that `import.meta.glob` has put in the bundle. */
export function examplePicker(texts: Readonly<Record<string, string>>): (...paths: string[]) => SourceFile[] {
  const byPath = new Map(Object.entries(texts).map(([path, text]) => [path.split('/examples/')[1], text]));
  return (...paths) =>
    paths.map((path) => {
      const text = byPath.get(path);
      if (text === undefined) throw new Error(`examples/${path} is not in the bundle`);
      return { name: path.slice(path.lastIndexOf('/') + 1), text };
    });
}
