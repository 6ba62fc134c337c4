import { JsonNumber, Malformed, type Parsed, type RawRecord } from './record.js';

type Partition = ReadonlyMap<string, string | null>;

const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?$/;

/** A file's own columns, and then those of its folders that it lacks. */
export function namesWith(names: readonly string[], partition: Partition): string[] {
  return [...names, ...[...partition.keys()].filter((name) => !names.includes(name))];
}

export async function* withPartition(
  chunks: AsyncIterable<Parsed[]>,
  partition: Partition,
): AsyncGenerator<Parsed[]> {
  let own: readonly string[] | undefined;
  let names: string[] = [];
  let added: RawRecord['values'] = [];
  const extend = (record: RawRecord): RawRecord => {
    if (record.names !== own) {
      names = namesWith((own = record.names), partition);
      added = names.slice(own.length).map((name) => {
        const value = partition.get(name)!;
        // Text in JSON would never be inferred as a number.
        return record.isJson && NUMBER.test(value) ? new JsonNumber(value) : value;
      });
    }
    return { ...record, names, values: [...record.values, ...added] };
  };
  for await (const chunk of chunks)
    yield chunk.map((item) => (item instanceof Malformed ? item : extend(item)));
}
