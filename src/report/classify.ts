import { counted } from '../base/text.js';
import type { Classified } from '../symmetry/classify/classify.js';
import { orderText } from './group.js';
import { textTable } from './table.js';

/** More functions than this are counted by group, not listed. */
const MOST_LISTED = 1000;

function patternText(pattern: Readonly<Record<string, number>>): string {
  return Object.entries(pattern)
    .map(([name, value]) => `${name}=${value}`)
    .join(' ');
}

function answerLines({ verdict, counterexample, entries, subsets }: Classified): string[] {
  const none = (items: readonly unknown[] | undefined, text: string): string[] => (items?.length === 0 ? [text] : []);
  return [
    ...(verdict === 'proved' ? ['has the given symmetry'] : []),
    ...(verdict === 'undecided' ? ['time ran out before the given symmetry was decided'] : []),
    ...(counterexample
      ? ['lacks the given symmetry, since it differs on', ...counterexample.map((p) => `  ${patternText(p)}`)]
      : []),
    ...(entries ?? []).map(({ name, inputs }) => `fits ${name} on ${inputs.join(' ')}`),
    ...none(entries, 'fits no symmetry of the library'),
    ...(subsets ?? []).map(
      ({ inputs, structure, generators }) => `{${inputs.join(' ')}} has ${structure}: ${generators.join(', ')}`,
    ),
    ...none(subsets, 'has no symmetry on a subset of that size'),
  ];
}

function groupCells({ order, kind, structure, exact }: Classified): string[] {
  return [`${exact === false ? 'at least ' : ''}${orderText(order)}`, kind, structure];
}

function listing(functions: readonly Classified[]): string {
  const rows = functions.map((result) => [result.name, ...groupCells(result)]);
  const [header, ...lines] = textTable(['output', 'order', 'kind', 'group'], rows).split('\n');
  return [header, ...lines.flatMap((line, i) => [line, ...answerLines(functions[i]).map((text) => `  ${text}`)])].join(
    '\n',
  );
}

/** The first item with each key, and how many share it; the commonest first. */
function tally<T>(items: readonly T[], keyOf: (item: T) => string): { readonly first: T; count: number }[] {
  const tallies = new Map<string, { readonly first: T; count: number }>();
  for (const item of items) {
    const key = keyOf(item);
    const known = tallies.get(key);
    if (known) known.count++;
    else tallies.set(key, { first: item, count: 1 });
  }
  return [...tallies.values()].sort((a, b) => b.count - a.count);
}

function findingsOf({ verdict, entries = [], subsets = [] }: Classified): string[] {
  const findings = [
    ...entries.map(({ name }) => `fits ${name}`),
    ...subsets.map(({ structure }) => `a subset has ${structure}`),
  ];
  return [...(verdict ? [`the given symmetry is ${verdict}`] : []), ...new Set(findings)];
}

function overview(functions: readonly Classified[]): string {
  const groups = tally(functions, ({ structure, exact }) => (exact === false ? `?${structure}` : structure));
  const asked = functions[0].verdict ?? functions[0].entries ?? functions[0].subsets;
  const findings = tally(asked ? functions.flatMap(findingsOf) : [], (finding) => finding);
  return [
    textTable(
      ['functions', 'order', 'kind', 'group'],
      groups.map(({ first, count }) => [count, ...groupCells(first)]),
    ),
    ...(findings.length > 0
      ? [
          textTable(
            ['functions', 'finding'],
            findings.map(({ first, count }) => [count, first]),
          ),
        ]
      : []),
    `${counted(functions.length, 'function')} in all; --json lists each one.`,
  ].join('\n\n');
}

/** Each function's group and the answers about it, or for very many functions their totals. */
export function classifyReport(functions: readonly Classified[]): string {
  return functions.length > MOST_LISTED ? overview(functions) : listing(functions);
}
