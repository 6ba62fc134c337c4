import * as fastCheck from 'fast-check';
import * as luxon from 'luxon';
// eslint-disable-next-line no-restricted-imports -- A job on the page imports the main entry point itself.
import * as library from '../../index.js';
import * as checks from '../../properties/fast-check.js';
import type { BuiltInName } from '../built-in-names.js';

export const BUILT_INS: Readonly<Record<BuiltInName, object>> = {
  'tws-tester': library,
  'tws-tester/fast-check': checks,
  'fast-check': fastCheck,
  luxon,
};
