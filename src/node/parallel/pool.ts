import { parentPort, Worker } from 'node:worker_threads';
import { type Diagnostic, GatefoldError } from '../../base/errors.js';

/** What a worker thread does: it is given a setup, and returns the function that answers jobs until the next one. */
export type Task<Setup, Job, Result> = (setup: Setup) => (job: Job) => Result | Promise<Result>;

interface Message<Setup, Job> {
  readonly fresh?: { readonly setup: Setup };
  readonly job: Job;
}

type Reply<Result> = { result: Result } | { diagnostics: readonly Diagnostic[] };

/** The library is built as ES modules and the command as CommonJS; each has its tasks in a folder beside this file. */
function taskFile(name: string): URL {
  return new URL(`tasks/${name}.${import.meta.url.endsWith('.cjs') ? 'cjs' : 'js'}`, import.meta.url);
}

/** Makes the calling file, one of `tasks/`, serve a task. */
export function serveTask<Setup, Job, Result>(task: Task<Setup, Job, Result>): void {
  let answer: ReturnType<typeof task>;
  parentPort?.on('message', async ({ fresh, job }: Message<Setup, Job>) => {
    try {
      if (fresh) answer = task(fresh.setup);
      parentPort?.postMessage({ result: await answer(job) });
    } catch (error) {
      if (!(error instanceof GatefoldError)) throw error;
      parentPort?.postMessage({ diagnostics: error.diagnostics });
    }
  });
}

/** One thread that runs the task in `tasks/<name>.ts`, a job at a time. Setups, jobs and results are cloned. */
export class TaskWorker<Setup, Job, Result> {
  private readonly worker: Worker;
  private waiting: { resolve(result: Result): void; reject(error: unknown): void } | undefined;
  private failure: unknown;
  private sent: { readonly setup: Setup } | undefined;

  /** `setup` may be replaced between jobs. */
  constructor(
    name: string,
    public setup: Setup,
  ) {
    // A thread would otherwise inherit flags such as --input-type, which apply to the caller's program alone.
    this.worker = new Worker(taskFile(name), { execArgv: [] });
    this.worker.on('message', (reply: Reply<Result>) => {
      if ('result' in reply) this.waiting?.resolve(reply.result);
      else this.waiting?.reject(new GatefoldError(reply.diagnostics));
    });
    this.worker.on('error', (error) => {
      this.failure = error;
      this.waiting?.reject(error);
    });
  }

  run(job: Job): Promise<Result> {
    if (this.failure) return Promise.reject(this.failure);
    const { setup } = this;
    const fresh = this.sent && this.sent.setup === setup ? undefined : { setup };
    this.sent = { setup };
    return new Promise((resolve, reject) => {
      this.waiting = { resolve, reject };
      this.worker.postMessage({ fresh, job });
    });
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }
}

/** Up to `threads` workers of one task. They start when first needed, and stay warm until `close`. */
export class ThreadPool<Setup, Job, Result> {
  private readonly workers: TaskWorker<Setup, Job, Result>[] = [];

  constructor(
    private readonly name: string,
    private readonly threads: number,
  ) {}

  /** Each worker takes the next job when it is free. Results keep the jobs' order. */
  async run(setup: Setup, jobs: readonly Job[], onResult?: (result: Result, index: number) => void): Promise<Result[]> {
    const { workers } = this;
    while (workers.length < Math.min(this.threads, jobs.length)) workers.push(new TaskWorker(this.name, setup));
    const results: Result[] = [];
    let next = 0;
    const drain = async (worker: TaskWorker<Setup, Job, Result>): Promise<void> => {
      worker.setup = setup;
      for (let index = next++; index < jobs.length; index = next++) {
        results[index] = await worker.run(jobs[index]);
        onResult?.(results[index], index);
      }
    };
    await Promise.all(workers.map(drain));
    return results;
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.close()));
  }
}

/** Runs one list of jobs on a pool of its own. */
export async function runOnWorkers<Setup, Job, Result>(
  name: string,
  setup: Setup,
  jobs: readonly Job[],
  threads: number,
  onResult?: (result: Result, index: number) => void,
): Promise<Result[]> {
  const pool = new ThreadPool<Setup, Job, Result>(name, threads);
  try {
    return await pool.run(setup, jobs, onResult);
  } finally {
    await pool.close();
  }
}
