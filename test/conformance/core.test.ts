import { describe, expect, test } from 'vitest';
import { DataType, showString, StructType, TwsError } from 'tws-tester';
import { toDurationMs } from '../../src/time/duration.js';
import { ddlCases, intervalCases, showCases } from './core-cases.js';
import { readRecording } from './recordings.js';

const answers = new Map(
  readRecording('core').cases.map(([question, answer]) => [JSON.stringify(question), answer]),
);
const sparkSays = (question) => answers.get(JSON.stringify(question));

function attempt(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof TwsError) return { error: error.condition };
    throw error;
  }
}

function textsOf(type) {
  // Python writes what is not ASCII as escapes.
  const json = type
    .json()
    .replace(/[^ -~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const texts = { json, simpleString: type.simpleString() };
  if (!(type instanceof StructType)) return texts;
  return { ...texts, toDDL: type.toDDL(), treeStrings: [0, 1, 2].map((depth) => type.treeString(depth)) };
}

describe('as recorded from Spark', () => {
  test.each(ddlCases)('the schema %j', (ddl) => {
    const expected = sparkSays({ ddl });
    expect(attempt(() => textsOf(DataType.fromDDL(ddl)))).toEqual(expected);
    if (expected.json) expect(textsOf(DataType.fromJson(expected.json))).toEqual(expected);
  });

  test.each(intervalCases)('the interval %j', (interval) => {
    expect(attempt(() => toDurationMs('The interval', interval))).toEqual(sparkSays({ interval }));
  });

  test.each(showCases)(
    'show() of $schema, $numRows rows, cut at $truncate, vertical $vertical',
    (showCase) => {
      const { schema, rows, ...question } = showCase;
      const { sql, ...options } = question;
      expect(showString(rows, { schema, ...options })).toBe(sparkSays(question));
    },
  );
});
