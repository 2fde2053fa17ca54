import { parentPort, Worker, workerData } from 'node:worker_threads';
import { type Diagnostic, GatefoldError } from '../base/errors.js';

/** What a worker thread does: it is given a setup once, and returns the function that answers jobs. */
export type Task<Setup, Job, Result> = (setup: Setup) => (job: Job) => Result | Promise<Result>;

type Reply<Result> = { result: Result } | { diagnostics: readonly Diagnostic[] };

/** Makes the calling file, one of `tasks/`, serve a task. */
export function serveTask<Setup, Job, Result>(task: Task<Setup, Job, Result>): void {
  let answer: ReturnType<typeof task> | undefined;
  parentPort?.on('message', async (job: Job) => {
    try {
      answer ??= task(workerData);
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

  constructor(name: string, setup: Setup) {
    this.worker = new Worker(new URL(`tasks/${name}.cjs`, import.meta.url), { workerData: setup });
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
    return new Promise((resolve, reject) => {
      this.waiting = { resolve, reject };
      this.worker.postMessage(job);
    });
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }
}

/** Runs jobs on up to `threads` workers, each taking the next job when it is free. Results keep the jobs' order. */
export async function runOnWorkers<Setup, Job, Result>(
  name: string,
  setup: Setup,
  jobs: readonly Job[],
  threads: number,
  onResult?: (result: Result, index: number) => void,
): Promise<Result[]> {
  const workers = jobs.slice(0, threads).map(() => new TaskWorker<Setup, Job, Result>(name, setup));
  const results: Result[] = [];
  let next = 0;
  const drain = async (worker: TaskWorker<Setup, Job, Result>): Promise<void> => {
    for (let index = next++; index < jobs.length; index = next++) {
      results[index] = await worker.run(jobs[index]);
      onResult?.(results[index], index);
    }
  };
  try {
    await Promise.all(workers.map(drain));
  } finally {
    await Promise.all(workers.map((worker) => worker.close()));
  }
  return results;
}
