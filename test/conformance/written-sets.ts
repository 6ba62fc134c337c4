import { writtenGroupQueries } from './written-group-queries.js';
import { writtenQueries } from './written-queries.js';
import { writtenScalaQueries } from './written-scala-queries.js';

/** The written queries, by the name of their recording. */
export const WRITTEN = {
  'queries-written': writtenQueries,
  'queries-written-groups': writtenGroupQueries,
  'queries-written-scala': writtenScalaQueries,
};
