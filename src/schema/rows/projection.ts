import { tryCompile } from '../../support/try-compile.js';

type AnyRow = Record<string, unknown>;
type Projection = (row: AnyRow, value?: unknown) => AnyRow;

/** Makes rows with these columns of another row. The column `given` takes the second argument instead. */
export function projection(names: readonly string[], given?: string): Projection {
  // In an object literal, that name sets the prototype unless it is computed.
  const fields = names.map((name) => {
    const text = JSON.stringify(name);
    return `${name === '__proto__' ? `[${text}]` : text}: ${name === given ? 'value' : `row[${text}]`}`;
  });
  return (
    tryCompile<Projection>(['row', 'value'], `return { ${fields.join(', ')} };`) ??
    ((row, value) => Object.fromEntries(names.map((name) => [name, name === given ? value : row[name]])))
  );
}
