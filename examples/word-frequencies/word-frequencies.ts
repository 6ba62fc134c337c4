import { StatefulProcessor } from 'tws-tester';
import type { MapState, StatefulProcessorHandle } from 'tws-tester';

export type Message = { text: string };
export type Frequency = { channel: string; word: string; count: number };

/** How often each word has been used in a channel. A word is forgotten an hour after its last use. */
export class WordFrequencies extends StatefulProcessor<string, Message, Frequency> {
  private counts!: MapState<string, number>;

  init(handle: StatefulProcessorHandle) {
    this.counts = handle.getMapState('counts', 'string', 'long', { ttl: '1 hour' });
  }

  *handleInputRows(channel: string, messages: Iterable<Message>) {
    const changed = new Map<string, number>();
    for (const { text } of messages) {
      for (const word of text.toLowerCase().match(/\p{L}+/gu) ?? []) {
        changed.set(word, (changed.get(word) ?? this.counts.getValue(word) ?? 0) + 1);
      }
    }
    // One write for each word: on Spark, every state call is a round trip.
    for (const [word, count] of changed) {
      this.counts.updateValue(word, count);
      yield { channel, word, count };
    }
  }
}
