import { defineProcessor, flatMapGroupsWithState, transformWithState, type GroupState } from 'tws-tester';
import { defaultsAnd, groupsOf, MINUTE, type ReportedBug } from './reported-bug.js';

const RATE_LIMIT = { calls: 10, windowMs: MINUTE };

export const valueBugs: ReportedBug[] = [
  {
    name: 'a missing reading counts as zero degrees',
    job: (buggy) =>
      flatMapGroupsWithState({
        *func(fridge: string, readings: Iterable<{ celsius: number | null }>, state: GroupState<number>) {
          for (const { celsius } of readings) {
            if (!buggy && celsius === null) continue;
            if (celsius! < 2) {
              state.update((state.getOption() ?? 0) + 1);
              yield { fridge, alert: 'TOO_COLD', count: state.get() };
            }
          }
        },
        groupBy: 'fridge',
        inputStructType: 'fridge string not null, celsius double',
        stateStructType: 'long',
        outputStructType: 'fridge string, alert string, count long',
      }),
    options: {
      nulls: true,
      reference: (rows) =>
        groupsOf(
          rows.filter(({ celsius }) => celsius !== null && celsius < 2),
          (row) => row.fridge,
        ).flatMap((cold) =>
          cold.map(({ fridge }, index) => ({ fridge, alert: 'TOO_COLD', count: index + 1 })),
        ),
    },
  },
  {
    name: 'a stock of zero is taken for no state, so the restock is missed',
    job: (buggy) =>
      transformWithState({
        processor: defineProcessor({
          keyType: 'string',
          inputStructType: 'onHand int not null',
          outputStructType: 'sku string, change long',
          state: { onHand: { value: 'int' } },
          *handleInputRows(sku, counts) {
            for (const { onHand } of counts) {
              const previous = this.state.onHand.get();
              this.state.onHand.update(onHand);
              if (previous === undefined || (buggy && !previous)) continue;
              if (onHand !== previous) yield { sku, change: onHand - previous };
            }
          },
        }),
        groupBy: 'sku',
        inputStructType: 'sku string not null, onHand int not null',
      }),
    options: {
      reference: (rows) =>
        groupsOf(rows, (row) => row.sku)
          .flatMap((counts) =>
            counts.slice(1).map(({ sku, onHand }, index) => ({ sku, change: onHand - counts[index].onHand })),
          )
          .filter(({ change }) => change !== 0),
    },
  },
  {
    name: 'a total of bytes outgrows its int',
    job: (buggy) =>
      transformWithState({
        processor: defineProcessor({
          keyType: 'string',
          inputStructType: 'bytes int not null',
          outputStructType: 'subscriber string, bytes long',
          state: { used: { value: buggy ? 'int' : 'long' } },
          *handleInputRows(subscriber, downloads) {
            let used = this.state.used.get() ?? 0;
            for (const { bytes } of downloads) used += Math.max(bytes, 0);
            this.state.used.update(used);
            yield { subscriber, bytes: used };
          },
        }),
        groupBy: 'subscriber',
        inputStructType: 'subscriber string not null, bytes int not null',
      }),
    options: { properties: defaultsAnd('batching-invariant'), compare: 'lastPerKey' },
  },
  {
    name: 'the last player to leave puts an empty list',
    job: (buggy) =>
      transformWithState({
        processor: defineProcessor({
          keyType: 'string',
          inputStructType: 'player string not null, action string not null',
          outputStructType: 'lobby string, players int',
          state: { players: { list: 'string' } },
          *handleInputRows(lobby, events) {
            for (const { player, action } of events) {
              const players = [...this.state.players.get()];
              const present = players.includes(player);
              if (action === 'JOIN' && !present) this.state.players.appendValue(player);
              if (action !== 'LEAVE' || !present) continue;
              const rest = players.filter((other) => other !== player);
              if (buggy || rest.length > 0) this.state.players.put(rest);
              else this.state.players.clear();
            }
            yield { lobby, players: [...this.state.players.get()].length };
          },
        }),
        groupBy: 'lobby',
        inputStructType: 'lobby string not null, player string not null, action string not null',
      }),
    options: { properties: defaultsAnd('batching-invariant'), compare: 'lastPerKey' },
  },
  {
    name: 'each call renews the TTL of a rate limit, so a slow client is throttled',
    job: (buggy) =>
      transformWithState({
        processor: defineProcessor({
          keyType: 'string',
          outputStructType: 'apiKey string, at long, allowed boolean',
          state: { quota: { value: 'since long not null, calls long not null', ttl: RATE_LIMIT.windowMs } },
          handleInputRows(apiKey, calls, timerValues) {
            const now = timerValues.getCurrentProcessingTimeInMs();
            let quota = this.state.quota.get();
            if (!quota || (!buggy && now - quota.since >= RATE_LIMIT.windowMs))
              quota = { since: now, calls: 0 };
            const answers = [...calls].map(() => ({
              apiKey,
              at: now,
              allowed: ++quota.calls <= RATE_LIMIT.calls,
            }));
            this.state.quota.update(quota);
            return answers;
          },
        }),
        groupBy: 'apiKey',
        timeMode: 'ProcessingTime',
        inputStructType: 'apiKey string not null, path string',
      }),
    options: {
      properties: defaultsAnd('drains'),
      // A call is refused only if its key made more than ten in the last minute.
      invariant({ stream, output }) {
        const calls = stream.output;
        return output.every(
          ({ apiKey, at, allowed }) =>
            allowed || calls.filter((call) => call.apiKey === apiKey && call.at > at - MINUTE).length > 10,
        );
      },
    },
  },
];
