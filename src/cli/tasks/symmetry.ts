import { unpackCircuit } from '../../logic/packed-circuit.js';
import { findSymmetries } from '../../symmetry/pairs/find-symmetries.js';
import type { OutputSymmetries } from '../../symmetry/pairs/result.js';
import type { SymmetryJob, SymmetrySetup } from '../symmetry-threads.js';
import { serveTask } from '../workers.js';

serveTask<SymmetrySetup, SymmetryJob, OutputSymmetries[]>(({ options, deadline, decided }) => async (job) => {
  const { outputs } = await findSymmetries(unpackCircuit(job.circuit), {
    ...options,
    timeout: (deadline - Date.now()) / 1000,
    onProgress: (done) => Atomics.store(decided, job.thread, done),
  });
  return outputs;
});
