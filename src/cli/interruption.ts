import { setImmediate } from 'node:timers/promises';
import type { Io } from './io.js';

const BREATH_MS = 50;

/** The user has pressed Ctrl-C. */
export class Interrupted extends Error {}

/** Turns Ctrl-C into an error at the next wait, so that a run can end in good order. */
export class Interruption {
  private hasCome = false;
  private stopListening: (() => void) | undefined;
  private reject: ((error: Error) => void) | undefined;
  private nextBreath = 0;

  constructor(private readonly io: Io) {}

  listen(): void {
    this.stopListening ??= this.io.onInterrupt?.(() => {
      this.hasCome = true;
      this.reject?.(new Interrupted());
    });
  }

  /** Ctrl-C then ends the process at once, even in a job that never returns. */
  ignore(): void {
    this.stopListening?.();
    this.stopListening = undefined;
  }

  /** Call it between pieces of work. Node hears of a signal only when its event loop turns. */
  async check(): Promise<void> {
    if (performance.now() >= this.nextBreath) {
      await setImmediate();
      this.nextBreath = performance.now() + BREATH_MS;
    }
    if (this.hasCome) throw new Interrupted();
  }

  /** For a wait that may never end. There is only one at a time. */
  during<T>(wait: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      wait.then(resolve, reject);
      this.reject = reject;
      if (this.hasCome) reject(new Interrupted());
    });
  }
}
