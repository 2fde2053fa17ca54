// Analyses on worker threads.
export { findSymmetriesOnThreads, type ThreadOptions } from './symmetry.js';
