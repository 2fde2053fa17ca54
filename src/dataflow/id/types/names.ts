import { GatefoldError } from '../../../base/errors.js';
import type { Span } from '../../../base/source.js';
import { isPrivate, standardEntry, standardInstances } from '../library/library.js';
import type { Expression, Name } from '../syntax.js';
import { type Checker, type Choice, Environment } from './environment.js';
import type { Instance, Occurrence } from './overloads.js';
import { TypeWriter } from './show.js';
import { indexOf, type Term } from './terms.js';
import { TypeReader } from './written-types.js';

/** The key under which the compiler finds what an `instance` statement names. */
export function instanceKey({ span }: Name): string {
  return `instance ${span.start}`;
}

export function predicateKey(key: string): string {
  return `predicate ${key}`;
}

export function standardType(key: string, checker: Checker): Term | undefined {
  const entry = standardEntry(key);
  return entry && new TypeReader(new Environment(checker), checker.unifier.level).read(entry.type);
}

function candidate(name: Name, label: string, choice: Choice, checker: Checker, type: Instance['type']): Instance {
  const choose = (): void => {
    checker.choices.set(name, choice);
    if (choice.key !== '~atan') return;
    checker.warn("in Id 90.1 'atan' takes y and x; with one argument it is read as the arctangent of that", name.span, {
      hint: 'write atan y 1.0',
    });
  };
  return { label, type, choose };
}

function standardCandidates(name: Name, checker: Checker): Instance[] {
  const { key } = name;
  const keys = standardInstances(key, checker.ranks) ?? (!isPrivate(key) && standardEntry(key) ? [key] : []);
  return keys.map((instance) => {
    const type = (): Term => standardType(instance, checker) ?? checker.unifier.fresh();
    return candidate(
      name,
      isPrivate(instance) ? name.text : instance,
      { key: instance, standard: true },
      checker,
      type,
    );
  });
}

/** The instances that the program declares, and the standard ones if it only adds to a standard name. */
function ownCandidates(name: Name, environment: Environment | undefined, checker: Checker): Instance[] {
  const home = environment?.home('value', name.key);
  const entry = home?.own('value', name.key);
  if (!entry) return standardCandidates(name, checker);
  if (!('instances' in entry)) return [];
  const own = entry.instances.map(({ name: instance, environment: scope }) => {
    const type: Instance['type'] = (final) => plainType(instance, scope, name.span, final) ?? checker.unifier.fresh();
    return candidate(name, instance.text, { key: instanceKey(instance), standard: false }, checker, type);
  });
  return entry.extendsOuter ? [...ownCandidates(name, home?.parent, checker), ...own] : own;
}

/** The type of a name that is not overloaded. */
export function plainType({ key }: Name, environment: Environment, use: Span, final: boolean): Term | undefined {
  const { checker } = environment;
  const entry = environment.find('value', key);
  if (entry) return 'instances' in entry ? undefined : checker.instantiate(entry, use, final);
  const predicate = environment.find('predicate', key);
  return standardType(key, checker) ?? (predicate && checker.unifier.instantiate(predicate));
}

function overloadedType(name: Name, instances: readonly Instance[], checker: Checker, own: boolean): Term {
  // The wrong one of a program's own instances might run without a fault, and give a wrong answer.
  const report: Checker['mismatch'] = (message, span, details) => {
    if (own) throw new GatefoldError(`type mismatch: ${message}`, { span, ...details });
    checker.mismatch(message, span, details);
  };
  const occurrence: Occurrence = {
    span: name.span,
    instances,
    flexible: name.key === 'bounds' && !own,
    mismatch(type, use): void {
      const writer = new TypeWriter();
      const { chosen } = occurrence;
      const needed = writer.phrase(type);
      const notes = use === name.span ? [] : [{ message: `through this '${name.text}'`, span: name.span }];
      if (!chosen) {
        const known = instances.slice(0, 4).map((instance) => new TypeWriter().phrase(instance.type(false)));
        const hint = `its types are ${known.join('; ')}${instances.length > 4 ? '; …' : ''}`;
        report(`'${name.text}' has no instance of type ${needed}`, use, { notes, hint });
        return;
      }
      const hint = 'one occurrence of an overloaded name stands for one function, so write a definition for each type';
      report(`expected ${needed}, but '${name.text}' already stands for ${chosen.label}`, use, { notes, hint });
    },
    ambiguous: own ? (fitting) => refuseAmbiguity(name, fitting) : undefined,
  };
  const type = checker.unifier.fresh();
  checker.overloads.pending.push({ occurrence, type, use: name.span });
  return type;
}

function refuseAmbiguity({ text, span }: Name, fitting: readonly Instance[]): never {
  throw new GatefoldError(`cannot tell whether '${text}' is ${fitting.map(({ label }) => label).join(' or ')}`, {
    span,
    hint: 'name the instance, or declare a type with typeof',
  });
}

/** The type of one use of a name. One that is not defined may have any type here, and the compiler refuses it. */
export function typeOfName(name: Name, environment: Environment): Term {
  const { checker } = environment;
  const entry = environment.find('value', name.key);
  if (entry && !('instances' in entry)) return checker.instantiate(entry, name.span);
  const instances = ownCandidates(name, environment, checker);
  // A constructor's predicate shares its name with a standard function such as `even?`, rather than hiding it.
  const predicate = entry ? undefined : environment.find('predicate', name.key);
  if (predicate) {
    const choice = { key: predicateKey(name.key), standard: false };
    instances.push(
      candidate(name, "the constructor's predicate", choice, checker, () => checker.unifier.instantiate(predicate)),
    );
  }
  if (instances.length > 1 || entry) return overloadedType(name, instances, checker, entry !== undefined);
  return instances[0]?.type(true) ?? checker.unifier.fresh();
}

/** Requires that an index is an integer or a tuple of them, and notes which. */
export function requireIndex(index: Expression, type: Term, checker: Checker): void {
  const { span } = index;
  const occurrence: Occurrence = {
    span,
    instances: checker.ranks.map((rank) => ({
      label: String(rank),
      type: () => indexOf(rank),
      choose: () => checker.indexRanks.set(index, rank),
    })),
    mismatch(found, use): void {
      const writer = new TypeWriter();
      const needed = occurrence.chosen ? writer.phrase(occurrence.chosen.type(false)) : 'int or a tuple of int';
      const notes = use === span ? [] : [{ message: 'through this index', span }];
      checker.mismatch(`expected ${needed} as an index, found ${writer.phrase(found)}`, use, { notes });
    },
  };
  checker.overloads.solve(checker.overloads.pending.push({ occurrence, type, use: span }) - 1);
}
