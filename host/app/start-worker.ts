import { COMPUTE_WORKER } from './compute-threads.ts';

/** For the pages that footlight serves. The engine and the kernels start sooner from scripts without the image decoders. */
export function startWorker(name?: string): Worker {
  const script = name === undefined ? 'bare-engine' : name === COMPUTE_WORKER ? 'compute' : 'engine';
  return new Worker(`${script}-worker.js`, { type: 'module', name });
}
