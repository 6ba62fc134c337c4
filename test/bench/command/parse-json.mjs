// JSON.parse gets each line of the streamed file, and nothing is done with the objects.
import console from 'node:console';
import { createReadStream } from 'node:fs';
import process from 'node:process';

let [rows, rest] = [0, ''];
for await (const chunk of createReadStream(process.argv[2], 'utf8')) {
  const lines = (rest + chunk).split('\n');
  rest = lines.pop();
  for (const line of lines) if (JSON.parse(line)) rows++;
}
console.error(`Read ${rows} rows`);
