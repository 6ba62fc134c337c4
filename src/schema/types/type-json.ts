import { showValue, listNames } from '../../support/show-value.js';
import { NestingGuard } from '../../support/nesting.js';
import { TwsError } from '../../support/tws-error.js';
import { isArray, isObject, isPlainObject } from '../../support/value-kinds.js';
import { PLAIN_KINDS, readAtomicName } from './atomic-names.js';

/** A type in Spark's JSON form. */
export type TypeJson =
  | string
  | { type: 'array'; elementType: TypeJson; containsNull: boolean }
  | { type: 'map'; keyType: TypeJson; valueType: TypeJson; valueContainsNull: boolean }
  | { type: 'struct'; fields: FieldJson[] };

export interface FieldJson {
  name: string;
  type: TypeJson;
  nullable: boolean;
  metadata: Record<string, unknown>;
}

/** Checks JSON text, or a parsed value, and fills in its defaults. */
export function readTypeJson(json: unknown): TypeJson {
  return readType(parseIfText(json), '$', new NestingGuard('The JSON schema'));
}

/** A frozen deep copy with sorted keys, which is how PySpark writes it. */
export function copyMetadata(metadata: Record<string, unknown>): Record<string, unknown> {
  const guard = new NestingGuard("A field's metadata");
  const copy = (value: unknown): unknown => {
    if (isArray(value)) return guard.inside(value, () => Object.freeze(value.map(copy)));
    if (isPlainObject(value)) {
      const names = Object.keys(value).sort();
      return guard.inside(value, () =>
        Object.freeze(Object.fromEntries(names.map((name) => [name, copy(value[name])]))),
      );
    }
    if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value))
      return value;
    throw invalid('metadata', 'a JSON value', value);
  };
  return copy(metadata) as Record<string, unknown>;
}

function parseIfText(json: unknown): unknown {
  // A bare name such as long is what jsonValue() gives for an atomic type.
  if (typeof json !== 'string' || !/^\s*["{[]/.test(json)) return json;
  try {
    return JSON.parse(json);
  } catch (error) {
    throw new TwsError(
      'INVALID_JSON_DATA_TYPE',
      `The schema is not valid JSON: ${(error as Error).message}.`,
    );
  }
}

function readType(json: unknown, path: string, guard: NestingGuard): TypeJson {
  if (typeof json === 'string') {
    const name = readAtomicName(json);
    if (name) return name.typeName;
    throw invalid(path, `a JSON type name, such as ${listNames([...PLAIN_KINDS, 'decimal(10,2)'])}`, json);
  }
  if (!isObject(json)) throw invalid(path, 'a type name or an object', json);
  const part = (name: string): TypeJson => readType(json[name], `${path}.${name}`, guard);
  return guard.inside(json, (): TypeJson => {
    switch (json.type) {
      case 'array':
        checkKeys(json, path, ['type', 'elementType', 'containsNull']);
        return {
          type: 'array',
          elementType: part('elementType'),
          containsNull: flag(json, path, 'containsNull'),
        };
      case 'map':
        checkKeys(json, path, ['type', 'keyType', 'valueType', 'valueContainsNull']);
        return {
          type: 'map',
          keyType: part('keyType'),
          valueType: part('valueType'),
          valueContainsNull: flag(json, path, 'valueContainsNull'),
        };
      case 'struct':
        checkKeys(json, path, ['type', 'fields']);
        if (!isArray(json.fields)) throw invalid(`${path}.fields`, 'an array', json.fields);
        return {
          type: 'struct',
          fields: Array.from(json.fields, (field, index) =>
            readField(field, `${path}.fields[${index}]`, guard),
          ),
        };
      default:
        throw invalid(`${path}.type`, "'struct', 'array' or 'map'", json.type);
    }
  });
}

function readField(json: unknown, path: string, guard: NestingGuard): FieldJson {
  if (!isPlainObject(json)) throw invalid(path, 'an object with a name and a type', json);
  checkKeys(json, path, ['name', 'type', 'nullable', 'metadata']);
  const { name, metadata = {} } = json;
  if (typeof name !== 'string') throw invalid(`${path}.name`, 'a string', name);
  if (!isPlainObject(metadata)) throw invalid(`${path}.metadata`, 'an object', metadata);
  return {
    name,
    type: readType(json.type, `${path}.type`, guard),
    nullable: flag(json, path, 'nullable'),
    metadata,
  };
}

function flag(json: Record<string, unknown>, path: string, name: string): boolean {
  const value = json[name] ?? true;
  if (typeof value === 'boolean') return value;
  throw invalid(`${path}.${name}`, 'true or false', value);
}

function checkKeys(json: object, path: string, known: readonly string[]): void {
  const unknown = Object.keys(json).find((name) => !known.includes(name));
  if (unknown !== undefined) throw invalid(path, `only the keys ${listNames(known)}`, unknown);
}

function invalid(path: string, expected: string, value: unknown): TwsError {
  return new TwsError(
    'INVALID_JSON_DATA_TYPE',
    `The JSON schema has ${showValue(value)} at ${path}. Expected ${expected}.`,
  );
}
