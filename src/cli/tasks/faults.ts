import { runFaultJob } from '../fault-threads.js';
import { serveTask } from '../workers.js';

serveTask(() => runFaultJob);
