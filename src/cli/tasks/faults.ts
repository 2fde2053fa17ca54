import { serveTask } from '../../node/parallel/pool.js';
import { runFaultJob } from '../fault-threads.js';

serveTask(() => runFaultJob);
