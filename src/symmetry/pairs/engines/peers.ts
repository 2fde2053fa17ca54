import type { Question } from '../interview.js';
import { ESSENTIAL, UNKNOWN } from '../ledger.js';
import { type Output, placeOf } from '../output.js';
import type { Query } from '../queries.js';
import type { Search } from '../search.js';

/** What a query's sides can prove of another output: undefined if that is nothing, or if it is known to fail. */
function translate({ output: source, query }: Question, output: Output): Query | undefined {
  if (query.kind !== 'vacuous' && query.kind !== 'condition') return undefined;
  const { ledger } = output;
  const inputs = query.inputs.map((a) => placeOf(output, source.inputs[a])).filter((a) => a >= 0);
  if (query.kind === 'vacuous') {
    const open = inputs.filter((a) => ledger.dependence[a] === UNKNOWN);
    const fails = inputs.some((a) => ledger.dependence[a] === ESSENTIAL);
    return fails || open.length === 0 ? undefined : { kind: 'vacuous', inputs: open };
  }
  const b = placeOf(output, source.inputs[query.b]);
  if (b < 0 || !ledger.complete) return undefined;
  const open = inputs.filter((a) => ledger.openOf(a, b) & (1 << query.type));
  return 2 * open.length > inputs.length ? { ...query, inputs: open, b } : undefined;
}

/** The open queries of other outputs that the same two sides would prove. They cannot refute them. */
export function peersOf(search: Search, question: Question): Question[] {
  const { output: source, query } = question;
  if (query.kind === 'pair') return search.alike({ output: source, query }).filter(({ output }) => output !== source);
  return search.open.flatMap((output) => {
    const translated = output === source ? undefined : translate(question, output);
    return translated ? [{ output, query: translated }] : [];
  });
}
