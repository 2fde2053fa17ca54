// `npm run bench -- [SUITE…] [--write]` races the peers. `--write` also replaces each suite's section of the docs.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { round, type Suite, type Table } from './support/suite.js';

const PAGE = 'docs/benchmarks.md';

function markdownTable({ header, rows }: Pick<Table, 'header' | 'rows'>): string {
  const text = (cell: string | number): string =>
    typeof cell === 'number' ? round(cell) : cell.replaceAll('|', '\\|');
  return [header, header.map(() => '---'), ...rows].map((row) => `| ${row.map(text).join(' | ')} |`).join('\n');
}

async function runSuite(name: string): Promise<{ heading: string; section: string }> {
  const { suite }: { suite: Suite } = await import(new URL(`suites/${name}.js`, import.meta.url).href);
  const { figures, tables = [] } = await suite.run();
  const heading = `## ${suite.title}\n`;
  const rows = figures.map(({ target, measured, met }) => [target, measured, met ? 'yes' : '**no**']);
  const parts = [
    `Suite \`${name}\`. ${suite.method}`,
    markdownTable({ header: ['Target', 'Measured', 'Met'], rows }),
    ...tables.map((table) => `${table.caption}\n\n${markdownTable(table)}`),
  ];
  return { heading, section: `${heading}\n${parts.join('\n\n')}\n` };
}

function writeSection(heading: string, section: string): void {
  const sections = readFileSync(PAGE, 'utf8').split(/\n(?=## )/);
  const at = sections.findIndex((old) => old.startsWith(heading));
  sections[at < 0 ? sections.length : at] = section;
  writeFileSync(PAGE, sections.join('\n'));
}

// Node would read these certificates at every start, which a user's runs do not pay for.
delete process.env.NODE_EXTRA_CA_CERTS;

const words = process.argv.slice(2);
const known = readdirSync(new URL('suites/', import.meta.url)).map((file) => file.replace(/\.js$/, ''));
const named = words.filter((word) => word !== '--write');
const unknown = named.find((name) => !known.includes(name));
if (unknown) {
  console.error(`unknown suite '${unknown}'; the suites are ${known.join(', ')}`);
  process.exit(2);
}
for (const name of named.length > 0 ? named : known) {
  const { heading, section } = await runSuite(name);
  console.log(section);
  if (words.includes('--write')) writeSection(heading, section);
}
