import { Worker } from 'node:worker_threads';

// A process that is not stuck ends by itself meanwhile, and runs the job's exit listeners.
const GRACE_MS = 500;

const WATCH = `
  const pipe = new (require('node:net').Socket)({ fd: require('node:worker_threads').workerData, writable: false });
  pipe.on('close', () => setTimeout(() => process.kill(process.pid, 'SIGKILL'), ${GRACE_MS})).resume();
`;

/** Ends this process when the other end of a pipe closes. It takes a thread, since a job may be in an endless loop. */
export function dieWith(pipe: number): void {
  // By default a thread reserves hundreds of megabytes of addresses, which count against Spark's memory cap.
  const resourceLimits = { codeRangeSizeMb: 8 };
  new Worker(WATCH, { eval: true, workerData: pipe, execArgv: [], resourceLimits }).unref();
}
