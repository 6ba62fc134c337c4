// Only compiled, after matcher-types.ts.
declare const tws: typeof import('tws-tester');
const counter = tws.defineProcessor({ state: { count: { value: 'long' } }, handleInputRows() {} });
const tester = new tws.TwsTester(counter());
expect(tester).toHaveState('count', 'a', 2);
// @ts-expect-error The processor has no such variable.
expect(tester).toHaveState('cuont', 'a');
// @ts-expect-error It holds a number.
expect(tester).not.toHaveState('count', 'a', 'two');
