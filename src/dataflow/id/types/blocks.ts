import { GatefoldError } from '../../../base/errors.js';
import { standardInstances } from '../library/library.js';
import { type Name, type Signature, type Statement, type StatementOf, ungrouped } from '../syntax.js';
import { bindingGroups } from './binding-groups.js';
import { declareTypes, synonym } from './declarations.js';
import type { Environment, Scheme } from './environment.js';
import { check, checkFunction } from './expressions.js';
import { namesBoundBy } from './free-names.js';
import { generalised } from './generalise.js';
import { checkStore } from './loops-and-arrays.js';
import { plainType } from './names.js';
import { checkPattern } from './patterns.js';
import { TypeWriter } from './show.js';
import { ANY, GENERIC, resolved, type Term } from './terms.js';
import { TypeReader } from './written-types.js';

/** Checks the statements of one block. */
class BlockChecker {
  private readonly signatures: Map<string, Signature[]> = new Map();

  constructor(
    private readonly environment: Environment,
    private readonly statements: readonly Statement[],
  ) {}

  run(exported: readonly Signature[]): void {
    const { environment, statements } = this;
    const isConstant = (key: string): boolean => environment.find('maker', key)?.arity === 0;
    const bound = new Set(statements.flatMap(namesBoundBy).map(({ key }) => key));
    for (const signature of [...exported, ...statements.filter((statement) => statement.kind === 'typeof')]) {
      const { key } = signature.name;
      if (bound.has(key)) this.signatures.set(key, [...(this.signatures.get(key) ?? []), signature]);
      else if (!exported.includes(signature)) this.checkOuterName(signature);
    }
    for (const statement of statements) {
      if (statement.kind === 'overload')
        environment.define('value', statement.name.key, { instances: [], extendsOuter: false });
      if (statement.kind === 'abstype') this.declareExports(statement);
    }
    for (const statement of statements) if (statement.kind === 'instance') this.declareInstances(statement);
    for (const group of bindingGroups(statements, isConstant)) this.checkGroup(group);
  }

  /** Each use of a written type gets variables of its own. */
  private read(
    { type }: Signature,
    reader: TypeReader = new TypeReader(this.environment, GENERIC),
    copies?: Map<Term, Term>,
  ): Term {
    return this.environment.checker.unifier.instantiate(reader.read(type), copies);
  }

  private checkOuterName(signature: Signature): void {
    const { checker } = this.environment;
    const { name } = signature;
    const type = plainType(name, this.environment, name.span, true);
    if (type) checker.expect(this.read(signature), type, name.span);
    else checker.warn(`'${name.text}' is given a type, but is not defined`, name.span);
  }

  /** Outside an abstract type, its names have their declared types and no more. */
  private declareExports({ signatures }: StatementOf<'abstype'>): void {
    for (const { name, type } of signatures) {
      this.environment.define('value', name.key, {
        type: new TypeReader(this.environment, GENERIC).read(type),
        constraints: [],
      });
    }
  }

  private declareInstances({ name, instances }: StatementOf<'instance'>): void {
    const { environment } = this;
    const known = environment.find('value', name.key);
    const shadowed = this.statements.some(
      (other) => other.kind !== 'overload' && namesBoundBy(other).some(({ key }) => key === name.key),
    );
    if (shadowed || (known ? !('instances' in known) : !standardInstances(name.key, [1]))) {
      throw new GatefoldError(`'${name.text}' is not overloaded`, {
        span: name.span,
        hint: `declare it first: overload ${name.text} = *0`,
      });
    }
    const own = environment.own('value', name.key);
    const entry = own && 'instances' in own ? own : { instances: [], extendsOuter: true };
    entry.instances.push(...instances.map((instance) => ({ name: instance, environment })));
    environment.define('value', name.key, entry);
  }

  private checkGroup(group: readonly Statement[]): void {
    const { environment } = this;
    const { checker } = environment;
    const binders = group.filter(({ kind }) => kind === 'def' || kind === 'bind');
    const afterwards: (() => void)[] = [];
    generalised(checker, binders.length > 0 && binders.every(({ kind }) => kind === 'def'), () => {
      const schemes: Scheme[] = [];
      const checks = group.map((statement) =>
        this.declare(statement, (name, type) => {
          const scheme = { type };
          schemes.push(scheme);
          environment.define('value', name.key, scheme);
          for (const signature of this.signatures.get(name.key) ?? []) {
            const checkGenerality = this.impose(signature, type);
            if (statement.kind === 'def') afterwards.push(checkGenerality);
          }
        }),
      );
      for (const run of checks) run();
      return schemes;
    });
    for (const run of afterwards) run();
  }

  /** Gives a name its declared type. The function that it returns finds out whether the definition narrowed that. */
  private impose(signature: Signature, type: Term): () => void {
    const { checker } = this.environment;
    const reader = new TypeReader(this.environment, GENERIC);
    const copies = new Map<Term, Term>();
    checker.expect(this.read(signature, reader, copies), type, signature.name.span);
    return () => {
      const variables = [...reader.variables.values()].map((variable) => resolved(copies.get(variable) ?? variable));
      if (new Set(variables.filter((term) => !term.head && term.sorts === ANY)).size === variables.length) return;
      const message = `'${signature.name.text}' is less general than declared: it is ${new TypeWriter().phrase(type)}`;
      checker.mismatch(message, signature.type.span);
    };
  }

  /** Binds a statement's names, and gives the function that checks the rest once those of its group are bound too. */
  private declare(statement: Statement, bind: (name: Name, type: Term) => void): () => void {
    const { environment } = this;
    const type = environment.checker.unifier.fresh();
    switch (statement.kind) {
      case 'def':
        bind(statement.name, type);
        return () => checkFunction(statement.clauses, type, statement, environment);
      case 'bind': {
        const { pattern, value } = statement;
        checkPattern(pattern, type, environment, bind);
        return () => check(value, pattern.kind === 'named' && pattern.name.key === '_' ? undefined : type, environment);
      }
      case 'store':
        return () => checkStore(statement.target, statement.value, environment);
      case 'effect':
        return () => check(statement.value, undefined, environment);
      case 'instance':
        return () => this.checkInstances(statement);
      case 'abstype':
        return () => checkAbstractType(statement, environment);
      default:
        return () => {};
    }
  }

  private checkInstances({ name, instances }: StatementOf<'instance'>): void {
    const { checker } = this.environment;
    const general = this.statements
      .filter((other) => other.kind === 'overload')
      .find((other) => other.name.key === name.key);
    for (const instance of instances) {
      const type = plainType(instance, this.environment, instance.span, false);
      if (type && general) checker.expect(this.read(general), type, instance.span);
    }
  }
}

/** Within its braces, an abstract type is its representation. */
function checkAbstractType(statement: StatementOf<'abstype'>, outer: Environment): void {
  const environment = outer.inner();
  const statements = ungrouped(statement.statements);
  environment.define('type', statement.name.key, synonym(statement, statement.representation, environment));
  declareTypes(statements, environment);
  new BlockChecker(environment, statements).run(statement.signatures);
}

/** Checks statements that may all use each other's names, and adds those names to `environment`. */
export function checkBlock(grouped: readonly Statement[], environment: Environment): Environment {
  const statements = ungrouped(grouped);
  declareTypes(statements, environment);
  new BlockChecker(environment, statements).run([]);
  return environment;
}
