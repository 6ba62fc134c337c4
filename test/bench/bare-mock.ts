/** The least that runs a processor with one variable: a Map, with no checks, copies, undo or history. */
export function bareMock(processor) {
  const values = new Map();
  let current;
  const set = (value) => values.set(current, value);
  processor.init({
    getValueState: () => ({ get: () => values.get(current), update: set }),
    getListState: () => ({ get: () => (values.get(current) ?? []).values(), put: set }),
    getMapState: () => ({
      getValue: (mapKey) => values.get(current)?.get(mapKey),
      updateValue: (mapKey, value) => (values.get(current) ?? set(new Map()).get(current)).set(mapKey, value),
    }),
  });
  return { test: (key, rows) => [...processor.handleInputRows((current = key), rows)] };
}
