import { hashBytes } from '../../schema/keys/murmur3.js';
import { MAX_NESTING } from '../../support/nesting.js';
import { listNames, showValue } from '../../support/show-value.js';
import { TwsError } from '../../support/tws-error.js';
import { utf8 } from '../../support/utf8.js';
import { isArray, isObject, isPlainObject } from '../../support/value-kinds.js';
import { FORMAT, VERSION, type Checkpoint, type Contents } from './format.js';

/** What every version has. `contentsOf` gives the rest. */
export type Sealed = Checkpoint & Omit<Contents, 'sourceCount' | 'operators'>;

const COMMON_FIELDS =
  'format version id parentId batchId stateEncoding partitions processingTime watermark lateWatermark';
const FIELDS_OF_VERSION_1 = `${COMMON_FIELDS} operator timeMode outputMode keyColumns inputColumns variables timers`;
const FIELDS = `${COMMON_FIELDS} sourceCount operators`;

// One level of a schema or a key takes up to three levels of JSON.
const MAX_JSON_DEPTH = 3 * MAX_NESTING + 20;

export function seal(contents: Contents, parentId: string | null): Sealed {
  const header = { format: FORMAT, version: VERSION };
  return { ...header, id: digest({ ...header, parentId, ...contents }), parentId, ...contents };
}

/** Takes a checkpoint or its JSON text. Once the digest matches, its contents are what `seal` was given. */
export function unseal(given: unknown): Sealed {
  const checkpoint = typeof given === 'string' ? parse(given) : given;
  if (!isPlainObject(checkpoint) || checkpoint.format !== FORMAT) {
    throw refuse(
      'NOT_A_CHECKPOINT',
      `is ${showValue(checkpoint)}, which has no format '${FORMAT}'. Give what checkpoint() returned.`,
    );
  }
  const { version } = checkpoint;
  if (typeof version === 'number' && version > VERSION) {
    throw refuse(
      'NEWER_VERSION',
      `has format version ${version}, but this tws-tester reads up to ${VERSION}. Upgrade tws-tester.`,
    );
  }
  const missing = (version === 1 ? FIELDS_OF_VERSION_1 : FIELDS)
    .split(' ')
    .filter((field) => checkpoint[field] === undefined);
  if (missing.length > 0)
    throw refuse('TRUNCATED', `is truncated: it lacks ${listNames(missing)}. Use a whole copy.`);
  const { id, ...rest } = checkpoint;
  if (id !== digest(rest)) throw edited();
  return checkpoint as unknown as Sealed;
}

/** 128 bits over the JSON with sorted keys, so a formatter does no harm. It catches accidents, not forgery. */
export function digest(value: unknown): string {
  const bytes = utf8(canonicalJson(value, 0));
  return [1, 2, 3, 4].map((seed) => (hashBytes(bytes, seed) >>> 0).toString(16).padStart(8, '0')).join('');
}

function canonicalJson(value: unknown, depth: number): string {
  if (
    depth > MAX_JSON_DEPTH ||
    typeof value === 'bigint' ||
    (typeof value === 'number' && !Number.isFinite(value))
  )
    throw edited();
  if (isArray(value))
    return `[${Array.from(value, (item) => canonicalJson(item, depth + 1) ?? 'undefined').join(',')}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const fields = Object.keys(value)
    .sort()
    .map((name) => `${JSON.stringify(name)}:${canonicalJson(value[name], depth + 1)}`);
  return `{${fields.join(',')}}`;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    if (/^\s*[^\s{]/.test(text)) return text;
    throw refuse(
      'TRUNCATED',
      `is truncated or damaged: it is not whole JSON (${(error as Error).message}). Use a whole copy.`,
    );
  }
}

function edited(): TwsError {
  return refuse(
    'EDITED',
    'was edited or damaged: its contents do not match its id. Use the original; to change state, open it and use the update methods.',
  );
}

function refuse(cause: string, problem: string): TwsError {
  return new TwsError(`INVALID_CHECKPOINT.${cause}`, `The checkpoint ${problem}`);
}
