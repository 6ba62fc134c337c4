// papaparse streams the file into objects of strings, and nothing is done with them.
import console from 'node:console';
import { createReadStream } from 'node:fs';
import process from 'node:process';
import Papa from 'papaparse';

let rows = 0;
Papa.parse(createReadStream(process.argv[2], 'utf8'), {
  header: true,
  chunk: ({ data }) => void (rows += data.length),
  complete: () => console.error(`Read ${rows} rows`),
});
