// Only compiled. runners.test.ts puts the imports of a test runner and of its matchers before this.
expect([]).toEqualRows([]);
expect({}).toHaveState('count', 'a', 2);
expect({}).toHaveTimers('a', [1000, new Date()]);
expect({}).not.toBeDrained();
export const later: Promise<void> = expect(Promise.resolve([])).resolves.toEqualRows([]);
// @ts-expect-error The name of a variable is a string.
expect({}).toHaveState(1, 'a');
// @ts-expect-error There is no such matcher, so expect has not lost its type.
expect({}).toBeDry();
