import { type PackedCircuit, unpackCircuit } from '../../../logic/packed-circuit.js';
import { type JobResult, runJob } from '../../../symmetry/pairs/job.js';
import { serveTask } from '../pool.js';
import type { CountedJob } from '../symmetry.js';

serveTask<PackedCircuit, CountedJob, JobResult>((packed) => {
  const circuit = unpackCircuit(packed);
  return ({ job, settled }) => runJob(circuit, job, (count) => Atomics.store(settled, 0, count));
});
