import { constants } from 'node:os';
import type { ReplayOptions, SparkReplay } from '../../bridge/replay.js';
import { jobFailure } from '../failure.js';
import type { Engine } from './engine.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Starts Spark for `use`, and stops it however that ends. */
export async function withSpark(
  options: ReplayOptions,
  use: (engine: Engine) => Promise<void>,
  onSignal: () => void,
): Promise<void> {
  const { SparkReplay } = await import('../../bridge/replay.js');
  let replay: SparkReplay;
  try {
    // Until Spark is up there is nothing to close: a signal ends the command, and with it Python's input.
    replay = await SparkReplay.start(options);
  } catch (error) {
    throw jobFailure('as Spark started', error);
  }

  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= replay.close());
  const stopListening = (): void => SIGNALS.forEach((signal) => process.off(signal, stop));
  // With the listeners gone, a second Ctrl-C ends the command at once.
  const stop = (signal: (typeof SIGNALS)[number]): void => {
    stopListening();
    onSignal();
    closing = close().finally(() => process.exit(128 + constants.signals[signal]));
  };
  for (const signal of SIGNALS) process.on(signal, stop);
  try {
    await use({ idleUntil: () => [], process: (rows) => replay.process(rows), finish: () => [] });
  } finally {
    await close().finally(stopListening);
  }
}
