/** GroupState's conditions are PySpark's. This is what Scala Spark throws in their place. */
const THROWN_IN_SCALA = {
  CANNOT_BE_NONE: 'IllegalArgumentException',
  CANNOT_WITHOUT: 'UnsupportedOperationException',
  INVALID_ARGUMENT: 'IllegalArgumentException',
  INVALID_TIMEOUT_TIMESTAMP: 'IllegalArgumentException',
  STATE_NOT_EXISTS: 'NoSuchElementException',
  VALUE_NOT_POSITIVE: 'IllegalArgumentException',
};

export const inScalaTerms = (condition: string): string => THROWN_IN_SCALA[condition] ?? condition;
