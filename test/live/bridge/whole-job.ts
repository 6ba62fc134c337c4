// A generated whole query as a job for the bridge. oracle/bridged_whole.py says which one.
import { readFileSync } from 'node:fs';
import { jobOf } from '../../conformance/whole/job-of.js';

const { sources, run } = JSON.parse(readFileSync(process.env.WHOLE_QUERY, 'utf8'));

export default jobOf(sources, run);
