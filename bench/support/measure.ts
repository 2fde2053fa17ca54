import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export interface Run {
  readonly seconds: number;
  readonly peakMegabytes: number;
  /** The exit status; -1 after a time-out. */
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

export interface RunOptions {
  /** Seconds after which the program is killed. */
  readonly timeout?: number;
  readonly cwd?: string;
}

/** A folder for the files of this run, removed at its end. Programs run in it. */
export const SCRATCH: string = mkdtempSync(join(tmpdir(), 'gatefold-bench-'));
process.on('exit', () => rmSync(SCRATCH, { recursive: true, force: true }));

/** Times one whole process by the wall clock, and takes its peak memory from GNU time. */
export function measure(program: string, args: readonly string[], options: RunOptions = {}): Run {
  const { timeout = 600, cwd = SCRATCH } = options;
  const report = join(SCRATCH, 'time.txt');
  const words = ['-f', '%M', '-o', report, 'timeout', '-s', 'KILL', String(timeout), program, ...args];
  const started = performance.now();
  const run = spawnSync('/usr/bin/time', words, { cwd, encoding: 'utf8', maxBuffer: 2 ** 30 });
  const seconds = (performance.now() - started) / 1000;
  if (run.error) throw run.error;
  const peakMegabytes = Number(readFileSync(report, 'utf8').trim().split('\n').at(-1)) / 1024;
  const status = seconds >= timeout ? -1 : (run.status ?? -1);
  return { seconds, peakMegabytes, status, stdout: run.stdout, stderr: run.stderr };
}

export function measureGatefold(args: readonly string[], options?: RunOptions): Run {
  return measure(process.execPath, [resolve('dist/cli/main.cjs'), ...args], options);
}

/** Runs `bench/probes/<name>.ts` in a process of its own, for a figure that needs the library or a clean heap. */
export function measureProbe(name: string, args: readonly string[] = [], options?: RunOptions): Run {
  return measure(process.execPath, [resolve(`dist/bench/probes/${name}.js`), ...args], options);
}

export function measureAbc(script: string, options?: RunOptions): Run {
  return measure('berkeley-abc', ['-c', script], options);
}

/** A run whose figures would mean nothing had it failed. */
export function succeeded(run: Run): Run {
  if (run.status !== 0) throw new Error(`a measured program ended with status ${run.status}:\n${run.stderr}`);
  return run;
}
