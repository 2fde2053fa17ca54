import { parseStatements } from './parse-statements.js';
import { parseSignature, parseType, parseTypeDefinition, parseTypeHead } from './parse-types.js';
import type { Signature, Statement } from './syntax.js';
import type { Tokens } from './tokens.js';

/** A statement about types or overloading, if one starts here. Of its first words, only `type` is reserved. */
export function parseDeclaration(tokens: Tokens): Statement | undefined {
  if (tokens.accept('type')) return parseTypeDefinition(tokens);
  if (tokens.at('abstype')) return parseAbstractType(tokens);
  if (tokens.peek(1).kind !== 'name') return undefined;
  const third = tokens.peek(2).key;
  if ((third === '=' || third === '*') && tokens.accept('typesyn')) {
    const head = parseTypeHead(tokens);
    tokens.expect('=');
    return { kind: 'typesyn', ...head, type: parseType(tokens), span: head.name.span };
  }
  if (third !== '=') return undefined;
  if (tokens.accept('overload')) return { kind: 'overload', ...parseSignature(tokens) };
  if (!tokens.accept('instance', 'instances')) return undefined;
  const name = tokens.name();
  tokens.expect('=');
  return { kind: 'instance', name, instances: tokens.separated([','], () => tokens.name()), span: name.span };
}

/** How far ahead the `rep` of an abstract type is, if `abstype` is followed by signatures. */
function findRepresentation(tokens: Tokens): number | undefined {
  let signed = false;
  for (const { key, ahead } of tokens.level()) {
    signed ||= key === 'typeof';
    if (!signed && (key === ';' || key === '=')) break;
    if (key === 'rep' && tokens.peek(ahead - 1).key !== 'typeof') return ahead;
  }
  return undefined;
}

function parseAbstractType(tokens: Tokens): Statement | undefined {
  const representationAt = findRepresentation(tokens);
  if (representationAt === undefined) return undefined;
  tokens.reserve(representationAt);
  tokens.take();
  const head = parseTypeHead(tokens);
  const signatures: Signature[] = [];
  while (tokens.accept('typeof')) {
    signatures.push(parseSignature(tokens));
    tokens.accept(';');
  }
  tokens.expect('rep');
  const representation = parseType(tokens);
  tokens.expect('{');
  const statements = tokens.nested(() => parseStatements(tokens));
  tokens.expect('}');
  return { kind: 'abstype', ...head, signatures, representation, statements, span: head.name.span };
}
