import { StatefulProcessor, transformWithState } from 'tws-tester';
import type { StatefulProcessorHandle, ValueState } from 'tws-tester';
import { Action, ALARM_AFTER, FORCED_WITH } from './rules';

type Event = { action: string; force: number };

abstract class Staged extends StatefulProcessor<string, Event, never> {
  protected stage!: ValueState<number>;

  init(handle: StatefulProcessorHandle) {
    this.stage = handle.getValueState('stage', 'int');
  }

  protected isPush({ action, force }: Event) {
    return action === 'PUSH' && force === 2 * 1_500;
  }
}

/** Throws after an imported word, one in an imported set, and a word and a number in its base class. */
class Door extends Staged {
  handleInputRows(_door: string, events: Iterable<Event>) {
    for (const event of events) {
      const stage = this.stage.get() ?? 0;
      if (stage === 0 && event.action === Action.Lock) this.stage.update(1);
      else if (stage === 1 && FORCED_WITH.has(event.action)) this.stage.update(2);
      else if (stage === 2 && this.isPush(event)) throw new Error('The door broke.');
    }
  }
}

/** Throws after a long run of one word. */
class Bell extends Staged {
  handleInputRows(_door: string, events: Iterable<Event>) {
    for (const { action } of events) {
      this.stage.update(action === 'RING' ? (this.stage.get() ?? 0) + 1 : 0);
      if (this.stage.get() === ALARM_AFTER) throw new Error('The bell broke.');
    }
  }
}

const query = { groupBy: 'door', inputStructType: 'door string, action string, force int' };

export const door = transformWithState({ ...query, processor: () => new Door() });
export const bell = transformWithState({ ...query, processor: () => new Bell() });
