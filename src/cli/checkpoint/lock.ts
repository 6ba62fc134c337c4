import { createHash } from 'node:crypto';
import {
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { isRunning } from '../replace-file.js';

const ATTEMPTS = 4;
const MAX_PAUSE_MS = 40;
const HEARTBEAT_MS = 2000;
/** A process on another machine, or in another container, cannot be asked. It counts as dead after this silence. */
const SILENCE_MS = 20_000;
const HOLDER = /^(\w{8})-(\d+)-(\d*)-\d+\.lock$/;

let locksMade = 0;

/**
 * Gives one run the use of a file. Each run leaves a mark beside it, and goes on only if it then sees no other.
 * No run ever takes over another's mark, so two that meet a dead one cannot both win.
 */
export class Lock {
  private readonly heartbeat = setInterval(() => this.touch(), HEARTBEAT_MS).unref();

  private constructor(private readonly mark: string) {}

  /** The lock, or else the id of the process that has it. */
  static async take(path: string): Promise<Lock | number> {
    const [folder, prefix] = [dirname(path), `.${basename(path)}.`];
    const machine = machineId();
    const own = `${prefix}${machine}-${process.pid}-${startOf(process.pid) ?? ''}-${locksMade++}.lock`;
    const mark = join(folder, own);
    for (let attempt = 1; ; attempt++) {
      writeFileSync(mark, '');
      const [holder] = readdirSync(folder)
        .filter((name) => name !== own && name.startsWith(prefix))
        .flatMap((name) => livingHolder(join(folder, name), name.slice(prefix.length), machine) ?? []);
      if (holder === undefined) return new Lock(mark);
      rmSync(mark);
      if (attempt === ATTEMPTS) return holder;
      // Two that start together see each other, and both step back.
      await setTimeout(Math.random() * MAX_PAUSE_MS);
    }
  }

  release(): void {
    clearInterval(this.heartbeat);
    quietly(() => rmSync(this.mark));
  }

  private touch(): void {
    quietly(() => utimesSync(this.mark, new Date(), new Date()));
  }
}

/** The process behind a mark. The mark of one that has died is removed. */
function livingHolder(mark: string, suffix: string, ownMachine: string): number | undefined {
  const [, machine, id, start] = HOLDER.exec(suffix) ?? [];
  if (machine === undefined) return undefined;
  const pid = Number(id);
  const isAlive =
    machine === ownMachine
      ? isRunning(pid) && (startOf(pid) ?? start) === start
      : Date.now() - (quietly(() => statSync(mark).mtimeMs) ?? 0) < SILENCE_MS;
  if (isAlive) return pid;
  quietly(() => rmSync(mark));
  return undefined;
}

/** The same wherever a process id means the same process. */
function machineId(): string {
  const namespace = quietly(() => readlinkSync('/proc/self/ns/pid')) ?? '';
  return createHash('sha256')
    .update(hostname() + namespace)
    .digest('hex')
    .slice(0, 8);
}

/** On Linux, when a process started, which tells it from a later one with its id. */
function startOf(pid: number): string | undefined {
  const status = quietly(() => readFileSync(`/proc/${pid}/stat`, 'latin1'));
  const fields = status?.slice(status.lastIndexOf(')') + 2).split(' ');
  return fields?.[0] === 'Z' ? 'ended' : fields?.[19];
}

function quietly<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}
