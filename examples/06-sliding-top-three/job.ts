import { StatefulProcessor, transformWithState } from 'tws-tester';
import type { ExpiredTimerInfo, MapState, StatefulProcessorHandle, TimerValues } from 'tws-tester';

export type Play = { region: string; track: string; listener: string | null; time: Date | null };
export type Place = { region: string; end: Date; rank: number; track: string; listeners: number };
type Heard = { slice: number; track: string; listener: string };

const SLIDE = 5 * 60_000;
const WINDOW = 3 * SLIDE;

/** Every five minutes, the three tracks that had the most listeners in the last fifteen. */
export class TopThree extends StatefulProcessor<string, Play, Place> {
  private handle!: StatefulProcessorHandle;
  /** A set of who heard what in each five-minute slice. Three windows share a slice. */
  protected heard!: MapState<Heard, boolean>;

  init(handle: StatefulProcessorHandle) {
    this.handle = handle;
    this.heard = handle.getMapState('heard', 'slice long, track string, listener string', 'boolean');
  }

  handleInputRows(_region: string, plays: Iterable<Play>) {
    const ends = new Set<number>();
    for (const { track, listener, time } of plays) {
      if (!listener || !time) continue;
      const slice = Math.floor(time.getTime() / SLIDE) * SLIDE;
      this.heard.updateValue({ slice, track, listener }, true);
      for (let end = slice + SLIDE; end <= slice + WINDOW; end += SLIDE) ends.add(end);
    }
    for (const end of ends) this.handle.registerTimer(end);
  }

  handleExpiredTimer(region: string, _timerValues: TimerValues, timer: ExpiredTimerInfo) {
    // The timer's own time, since the watermark may have leapt over several windows.
    const end = timer.getExpiryTimeInMs();
    const audiences = new Map<string, Set<string>>();
    for (const entry of [...this.heard.keys()]) {
      const { slice, track, listener } = entry;
      if (slice < end) audiences.set(track, (audiences.get(track) ?? new Set<string>()).add(listener));
      // Timers fire in order of time, so this was the oldest slice's last window.
      if (slice <= end - WINDOW) this.heard.removeKey(entry);
    }

    // Ties go by name, since Spark promises no order of a map's entries.
    return Array.from(audiences, ([track, { size }]) => ({ track, listeners: size }))
      .sort((a, b) => b.listeners - a.listeners || (a.track < b.track ? -1 : 1))
      .slice(0, 3)
      .map((place, index) => ({ region, end: new Date(end), rank: index + 1, ...place }));
  }
}

export const query = {
  groupBy: 'region',
  timeMode: 'EventTime',
  watermark: { column: 'time', delay: '5 minutes' },
  inputStructType: 'region string not null, track string not null, listener string, time timestamp',
  outputStructType: 'region string, end timestamp, rank int, track string, listeners int',
} as const;

export default transformWithState({ ...query, processor: () => new TopThree() });
