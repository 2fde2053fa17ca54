import { GatefoldError } from '../../../base/errors.js';
import { Body } from './body.js';
import type { Tape } from './expression-tape.js';
import type { StatementParser } from './statement.js';
import { type DataType, type Formal, IMPLICIT, NOTHING, type Subroutine } from './syntax.js';
import type { Tokens } from './tokens.js';
import { isDirection, type TypeParser } from './types.js';

/** The formals in parentheses, once the opening one is taken. One without a type has that of the one before. */
function formalList(tokens: Tokens, types: TypeParser, locals: Body): Formal[] {
  const formals: Formal[] = [];
  let shared: DataType = { ...IMPLICIT, direction: 'input' };
  while (!tokens.is(')')) {
    if (isDirection(tokens.mark) || tokens.kind !== 'name' || types.atBaseType()) {
      const written = types.dataType(locals);
      shared = { ...written, direction: written.direction ?? shared.direction };
    }
    const { at } = tokens;
    const declaration = { symbol: types.declaredName(), type: types.withDimensions(shared), at };
    locals.addDeclaration(declaration);
    formals.push({ ...declaration, fallback: tokens.accept('=') ? types.expressions.expression() : undefined });
    if (!tokens.accept(',')) break;
  }
  tokens.expect(')');
  return formals;
}

/** Parses a function or a task, from its keyword to its end. */
export function parseSubroutine(
  tokens: Tokens,
  tape: Tape,
  types: TypeParser,
  statements: StatementParser,
): Subroutine {
  const kind = tokens.next() === 'task' ? 'task' : 'function';
  if (!tokens.accept('automatic') && tokens.peek().kind !== 'symbol') tokens.acceptWord('static');
  const isVoid = kind === 'task' || (tokens.peek().kind === 'name' && tokens.acceptWord('void'));
  const result = isVoid ? undefined : types.dataType(undefined);
  const { at, delay } = tokens;
  const symbol = tokens.name(`the ${kind}'s name`);
  const locals = new Body(tape.symbols);
  try {
    const formals = tokens.accept('(') ? formalList(tokens, types, locals) : [];
    tokens.expect(';');
    const body = statements.sequence(`end${kind}`, locals);
    if (formals.length === 0) locals.forEachDeclaration((local) => local.type.direction && formals.push(local));
    return { kind, symbol, at, result, formals, locals, body: { kind: 'block', body } };
  } catch (obstacle) {
    if (!(obstacle instanceof GatefoldError)) throw obstacle;
    while (!tokens.accept(`end${kind}`)) {
      if (tokens.kind === 'end' || tokens.is('endmodule')) throw obstacle;
      tokens.next();
    }
    tokens.label();
    tokens.delay = delay;
    tokens.obstacles.add(obstacle);
    return { kind, symbol, at, result, formals: [], locals, body: NOTHING, obstacle };
  }
}
