import type { Calls, Reply } from '../../protocol.js';
import { workerUrl } from './page-data.js';

const NOT_YET_BEGUN = 'before it began';

/** The worker was ended before it answered. */
export class Stopped extends Error {
  /** `doing` is its last sign of life. */
  constructor(readonly doing: string) {
    super(`The worker was stopped ${doing}.`);
  }
}

/** A worker that takes one call at a time, and is replaced when it falls silent. */
export class Runner {
  private worker: Worker | undefined;
  private pending: { stop(): void; watch(): void } | undefined;
  private patienceMs = 0;

  async call<Name extends keyof Calls>(
    name: Name,
    argument: Parameters<Calls[Name]>[0],
    patienceMs: number,
  ): Promise<ReturnType<Calls[Name]>> {
    try {
      return await this.send(name, argument, patienceMs);
    } catch (error) {
      // What an earlier run left behind, such as a loop in a setTimeout, is no fault of this one.
      if (error instanceof Stopped && error.doing === NOT_YET_BEGUN)
        return this.send(name, argument, patienceMs);
      throw error;
    }
  }

  private send<Name extends keyof Calls>(
    name: Name,
    argument: Parameters<Calls[Name]>[0],
    patienceMs: number,
  ): Promise<ReturnType<Calls[Name]>> {
    let doing = this.worker ? NOT_YET_BEGUN : undefined;
    let timer: number | undefined;
    const worker = (this.worker ??= new Worker(workerUrl));
    this.patienceMs = patienceMs;
    return new Promise<ReturnType<Calls[Name]>>((resolve, reject) => {
      const stop = (): void => {
        worker.terminate();
        this.worker = undefined;
        reject(new Stopped(doing ?? ''));
      };
      // The time that a worker takes to start is not the user's code's.
      const watch = (): void => {
        clearTimeout(timer);
        if (doing !== undefined) timer = setTimeout(stop, this.patienceMs);
      };
      this.pending = { stop, watch };
      worker.onerror = (event) =>
        doing === undefined && reject(new Error(event.message || 'The worker did not start.'));
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ('result' in data) return resolve(data.result as ReturnType<Calls[Name]>);
        if ('failure' in data) return reject(new Error(data.failure));
        doing = data.doing;
        watch();
      };
      worker.postMessage({ name, argument });
      watch();
    }).finally(() => {
      clearTimeout(timer);
      worker.onmessage = null;
      this.pending = undefined;
    });
  }

  /** For a call whose answer is no longer wanted. Most end sooner than a new worker would start. */
  hurry(patienceMs: number): void {
    if (patienceMs >= this.patienceMs) return;
    this.patienceMs = patienceMs;
    this.pending?.watch();
  }

  stop(): void {
    this.pending?.stop();
    this.worker?.terminate();
    this.worker = undefined;
  }
}
