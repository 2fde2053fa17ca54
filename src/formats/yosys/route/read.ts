import type { Diagnostic } from '../../../base/errors.js';
import type { Design } from '../../../netlist/model.js';
import type { Input, ReadOptions, YosysRunner } from '../../format.js';
import { sourcesOf } from '../../sources.js';
import { chooseTop } from '../../verilog/choose-top.js';
import type { Places } from '../../verilog/places.js';
import { Preprocessor } from '../../verilog/preprocessor.js';
import { WILDCARDS } from '../comparisons.js';
import { JsonObject } from '../json.js';
import { designOfJson } from '../read.js';
import { rewriteCases } from './cases.js';
import { differences, refuseSimulatorValues } from './differences.js';
import {
  doubtfulCalls,
  hollowOut,
  invertNotif0,
  isBlackBox,
  setParameters,
  signParameters,
  timedInitials,
} from './rewrite.js';
import { nameOf, readTokens, type Token, type TokenUnit, textOf, unitsOf } from './tokens.js';
import { DESIGN_FILE, MOST_WARNINGS, Workspace } from './workspace.js';

const OUTPUT = 'netlist.json';

/**
 * Only as much as turns processes into cells: more would hide undriven nets and rename the state. Even this much
 * settles some conflicts between drivers silently, so `check` reports them first.
 */
const PASSES: string = [
  'proc -noopt -norom; tribuf; opt_clean; check',
  `opt_expr -keepdc a:${WILDCARDS} %n; opt_reduce; opt_clean; memory_collect; wreduce -keepdc a:${WILDCARDS} %n; opt_clean`,
].join('; ');

function script(dialect: string, top: string): string {
  const choice = /^[^\s;#"]+$/.test(top) ? `-top \\${top}` : '-auto-top';
  const read = `read_verilog ${dialect} -defer -noblackbox ${DESIGN_FILE}`;
  return `${read}; hierarchy ${choice}; ${PASSES}; write_json ${OUTPUT}`;
}

/** Two definitions of one name may only be the same text met twice, or a stub and its module. */
function refuseClashes(units: readonly TokenUnit[], places: Places): void {
  const bodies = new Map<string, TokenUnit>();
  for (const unit of units.filter(({ tokens }) => tokens.some(({ text }) => /^(?:assign$|always)/.test(text)))) {
    const first = bodies.get(unit.name) ?? unit;
    if (first !== unit && textOf(first.tokens) !== textOf(unit.tokens)) {
      throw places.clash(`module '${unit.name}' is defined twice`, unit.tokens[1].at, first.tokens[1].at);
    }
    bodies.set(unit.name, first);
  }
}

/** The units that the top one or the text between units may use. Of two with one name, the longer is no stub. */
function usedUnits(units: readonly TokenUnit[], roots: readonly string[], options: ReadOptions): TokenUnit[] {
  const byName = new Map(units.toSorted((a, b) => a.tokens.length - b.tokens.length).map((unit) => [unit.name, unit]));
  const names = new Set(roots);
  const used: TokenUnit[] = [];
  for (const name of names) {
    const unit = byName.get(name);
    if (!unit) continue;
    used.push(unit);
    if (name !== roots[0] && isBlackBox(unit, options)) hollowOut(unit);
    else for (const word of unit.uses) names.add(word);
  }
  return used;
}

/** The design as Yosys is to see it: without test benches and other unused modules, which it might refuse. */
function prepare(input: Input, options: ReadOptions, warnings: Diagnostic[]): { workspace: Workspace; top: string } {
  const preprocessor = new Preprocessor(sourcesOf(input, options), options);
  const { places } = preprocessor;
  const tokens = readTokens(preprocessor);
  const units = unitsOf(tokens);
  refuseClashes(units, places);
  const further = new Set(options.with?.map(({ name }) => name));
  const known = new Set(units.map(({ name }) => name));
  const candidates = units
    .filter((unit) => unit.name === options.top || !further.has(places.span(unit.tokens[0].at).source.name))
    .map((unit) => ({ ...unit, uses: new Set([...unit.uses].filter((word) => known.has(word))) }));
  const top = chooseTop(input, candidates, options.top, warnings);
  const inside = new Set(units.flatMap((unit) => unit.tokens));
  const between = tokens.filter((token) => !inside.has(token));
  const used = usedUnits(units, [top.name, ...between.map(nameOf)], options);
  setParameters(used[0], options);
  warnings.push(
    ...preprocessor.warnings,
    ...used
      .flatMap((unit) => [
        ...timedInitials(unit, places),
        ...doubtfulCalls(unit, places),
        ...differences(unit, places),
        ...rewriteCases(unit, options, places),
      ])
      .slice(0, MOST_WARNINGS),
  );
  for (const unit of used) {
    refuseSimulatorValues(unit, places);
    signParameters(unit);
    invertNotif0(unit);
  }
  const kept = new Set<Token>([...between, ...used.flatMap((unit) => unit.tokens)]);
  const text = tokens.filter((token) => kept.has(token));
  return { workspace: new Workspace(text, places, options.include), top: top.name };
}

/** Reads Verilog by way of Yosys, with messages that cite the Verilog. Undefined if Yosys is not installed. */
export async function readThroughYosys(
  input: Input,
  options: ReadOptions,
  run: YosysRunner,
): Promise<Design | undefined> {
  const warnings: Diagnostic[] = [];
  const { workspace, top } = prepare(input, options, warnings);
  const first = await run(script('-sv', top), workspace.texts, OUTPUT);
  if (!first) return undefined;
  // Plain Verilog may use SystemVerilog's keywords as names.
  const retries = first.output === undefined && first.log.includes('syntax error');
  const result = retries ? await run(script('', top), workspace.texts, OUTPUT) : first;
  if (result?.output === undefined)
    throw workspace.failure(result?.log.includes('syntax error') === false ? result.log : first.log);
  workspace.checkDrivers(result.log);
  warnings.push(...workspace.doubts(result.log));
  const json = JsonObject.parse({ name: input.name, text: result.output });
  const design = designOfJson(json, input, { ...options, top }, (_, object) =>
    workspace.spanIn(object.object('attributes').get('src')),
  );
  return { ...design, warnings };
}
