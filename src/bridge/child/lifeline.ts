import { Worker } from 'node:worker_threads';

const WATCH = `
  const pipe = new (require('node:net').Socket)({ fd: require('node:worker_threads').workerData, writable: false });
  pipe.on('close', () => process.kill(process.pid, 'SIGKILL')).resume();
`;

/** Ends this process when the other end of a pipe closes. It takes a thread, since a job may be in an endless loop. */
export function dieWith(pipe: number): void {
  new Worker(WATCH, { eval: true, workerData: pipe, execArgv: [] }).unref();
}
