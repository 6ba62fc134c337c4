export const HOSTS = ['python', 'jvm'];

/** Spark's answers, with the names that its operators have on the Python host and in the tester. */
export const withPythonNames = (answers) =>
  JSON.parse(
    JSON.stringify(answers)
      .replaceAll('"transformWithStateExec"', '"transformWithStateInPySparkExec"')
      .replaceAll('"flatMapGroupsWithState"', '"applyInPandasWithState"'),
  );
