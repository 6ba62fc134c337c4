import type { InitialPair } from '../../job/initial-state.js';
import type { Timer } from '../../state/storage/timers.js';

/** The user's logic, as the engine drives it. The caller supplies the transaction. */
export interface Runner {
  /** Returns the names of the variables that it declared. */
  init(): string[];
  /** Throws if `handleInitialState` could not take the pairs. */
  checkInitialState(pairs: readonly InitialPair[]): void;
  handleInitialState(pairs: readonly InitialPair[]): void;
  handleInputRows(key: unknown, rows: readonly unknown[], output: unknown[]): void;
  fireTimers(due: readonly Timer[], output: unknown[]): void;
  close(): void;
}
