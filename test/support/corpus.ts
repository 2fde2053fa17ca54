import { corpusPath } from '../../bench/support/corpus.js';
import { runProgram, scratchFolder } from './cli.js';

export { circuitFiles, circuitPath, expectedTable } from '../../bench/support/corpus.js';
export { corpusPath };

/** Runs an ABC script, away from the clone since ABC leaves files behind, and returns what it printed. */
export const abc = (script: string) => runProgram('berkeley-abc', ['-c', script], { cwd: scratchFolder() }).stdout;
