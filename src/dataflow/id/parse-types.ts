import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import type { Constructor, Field, Name, Semantics, Signature, Statement, TypeExpression, TypeHead } from './syntax.js';
import { STATEMENT_ENDS, type Tokens } from './tokens.js';

function startsAtom(tokens: Tokens): boolean {
  return tokens.at('(', '*') || tokens.peek().kind === 'name';
}

function parseVariable(tokens: Tokens): string {
  tokens.expect('*');
  const { kind, key } = tokens.peek();
  if (kind === 'name' || /^\d+$/.test(key)) return `*${tokens.take().key}`;
  throw tokens.unexpected('the number of a type variable, as in *0');
}

function parseAtom(tokens: Tokens): TypeExpression {
  const { span } = tokens.peek();
  if (!startsAtom(tokens)) throw tokens.unexpected('a type');
  if (tokens.at('*')) return { kind: 'variable', key: parseVariable(tokens), span: tokens.since(span) };
  if (!tokens.accept('(')) return { kind: 'named', name: tokens.take(), args: [], span };
  const inner = parseType(tokens);
  tokens.expect(')');
  return inner;
}

function parseFunction(tokens: Tokens): TypeExpression {
  const { span } = tokens.peek();
  const bare = tokens.peek().kind === 'name';
  let from = parseAtom(tokens);
  if (bare && from.kind === 'named') {
    const args: TypeExpression[] = [];
    while (startsAtom(tokens)) args.push(parseAtom(tokens));
    from = { ...from, args, span: tokens.since(span) };
  }
  if (!tokens.accept('->')) return from;
  return { kind: 'function', from, to: tokens.nested(() => parseFunction(tokens)), span: tokens.since(span) };
}

/** Application binds tighter than `->`, and `->` tighter than the comma. */
export function parseType(tokens: Tokens): TypeExpression {
  const items = tokens.nested(() => tokens.separated([','], () => parseFunction(tokens)));
  return items.length === 1 ? items[0] : { kind: 'tuple', items, span: tokens.since(items[0].span) };
}

/** A type means nothing to a run, so one that cannot be read is passed over with a warning. */
function leniently<T>(tokens: Tokens, parse: () => T): T | undefined {
  const outcome = tokens.attempt(parse);
  if (!(outcome instanceof GatefoldError)) return outcome;
  const [{ message, span }] = outcome.diagnostics;
  tokens.warn(`this type is not checked: ${message}`, span);
  for (let depth = 0; !tokens.at(...STATEMENT_ENDS) && (depth > 0 || !tokens.at(')')); tokens.take()) {
    if (tokens.at('(')) depth++;
    if (tokens.at(')')) depth--;
  }
  return undefined;
}

function parseFieldType(tokens: Tokens): TypeExpression {
  const { span } = tokens.peek();
  if (!tokens.accept('(')) return parseAtom(tokens);
  const type = leniently(tokens, () => {
    const inner = parseType(tokens);
    if (!tokens.at(')')) throw tokens.unexpected("')'");
    return inner;
  });
  tokens.expect(')');
  return type ?? { kind: 'unreadable', span };
}

function parseSemantics(tokens: Tokens): Semantics {
  return tokens.accept('.') ? 'I' : tokens.accept('!') ? 'M' : 'functional';
}

function parseConstructor(tokens: Tokens): Constructor {
  const name = tokens.name();
  const fields: Field[] = [];
  while (startsAtom(tokens) || tokens.at('.', '!')) {
    const semantics = parseSemantics(tokens);
    const type = parseFieldType(tokens);
    const suffix = `_${fields.length + 1}`;
    fields.push({ name: { key: name.key + suffix, text: name.text + suffix, span: type.span }, type, semantics });
  }
  return { name, fields };
}

/** The `name = …` entries of a record or of its type, up to the closing brace. */
export function parseRecordEntries<T>(tokens: Tokens, entry: (name: Name) => T): T[] {
  const entries: T[] = [];
  const seen = new Set<string>();
  do {
    const name = tokens.name();
    if (seen.has(name.key)) throw new GatefoldError(`the field '${name.text}' is given twice`, { span: name.span });
    seen.add(name.key);
    tokens.expect('=');
    entries.push(entry(name));
  } while (tokens.accept(';') && !tokens.at('}'));
  return entries;
}

export function parseTypeHead(tokens: Tokens): TypeHead {
  if (tokens.accept('(')) {
    const head = tokens.nested(() => parseTypeHead(tokens));
    tokens.expect(')');
    return head;
  }
  const name = tokens.name();
  const parameters: string[] = [];
  while (startsAtom(tokens)) {
    const atom = parseFieldType(tokens);
    parameters.push(atom.kind === 'variable' ? atom.key : atom.kind === 'named' ? atom.name.key : '');
  }
  return { name, parameters };
}

/** What follows `type`. */
export function parseTypeDefinition(tokens: Tokens): Statement {
  const head = parseTypeHead(tokens);
  const { name } = head;
  tokens.expect('=');
  if (!tokens.accept('{')) {
    tokens.accept('|');
    const constructors = tokens.separated(['|'], () => parseConstructor(tokens));
    return { kind: 'type', ...head, constructors, isRecord: false, span: name.span };
  }
  tokens.expect('record');
  const fields = parseRecordEntries(tokens, (field): Field => {
    const semantics = parseSemantics(tokens);
    return { name: field, semantics, type: parseType(tokens) };
  });
  tokens.expect('}');
  return { kind: 'type', ...head, constructors: [{ name, fields }], isRecord: true, span: name.span };
}

/** `name = type`. */
export function parseSignature(tokens: Tokens): Signature & { readonly span: Span } {
  const name = tokens.name();
  tokens.expect('=');
  return { name, type: parseType(tokens), span: name.span };
}

/** What follows `typeof`. */
export function parseTypeof(tokens: Tokens): Statement[] {
  const parse = (): Statement[] => {
    const signature = parseSignature(tokens);
    if (!tokens.at(...STATEMENT_ENDS, '---', ')')) throw tokens.unexpected("';'");
    return [{ kind: 'typeof', ...signature }];
  };
  return leniently(tokens, parse) ?? [];
}
