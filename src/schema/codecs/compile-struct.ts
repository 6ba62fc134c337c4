import type { StructType } from '../types/data-type.js';
import { notNullable, within, type Codec } from './codec.js';

type Factory = (codecs: readonly Codec[], general: Codec, helpers: typeof HELPERS) => Codec;

const HELPERS = {
  within,
  refuseNull(value: unknown): never {
    throw notNullable(value);
  },
};

/**
 * A codec with the fields of one struct written out, which V8 runs faster than a loop over them.
 * It takes only a plain object with all the fields in order, and leaves any other value to `general`.
 */
export function compileStruct(type: StructType, codecs: readonly Codec[], general: Codec): Codec {
  // In an object literal, that name would set the prototype.
  if (type.fields.some(({ name }) => name === '__proto__')) return general;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- Names enter the text only as JSON strings.
    const factory = new Function('codecs', 'general', 'helpers', sourceOf(type)) as Factory;
    return factory(codecs, general, HELPERS);
  } catch (error) {
    // A page's Content Security Policy can forbid it.
    if ((error as Error).name === 'EvalError') return general;
    throw error;
  }
}

function sourceOf({ fields }: StructType): string {
  const names = fields.map(({ name }) => JSON.stringify(name));
  const each = (code: (at: number) => string): string => names.map((_, at) => code(at)).join(', ');
  const encoded = each(
    (at) =>
      `(at = ${at}, (part = value[${names[at]}]) == null ? ${fields[at]!.nullable ? 'null' : 'refuseNull(part)'} : codecs[${at}].encode(part))`,
  );
  const decoded = each(
    (at) => `${names[at]}: (at = ${at}, stored[${at}] === null ? null : codecs[${at}].decode(stored[${at}]))`,
  );
  return `
    const { refuseNull, within } = helpers, names = [${names.join(', ')}];
    return {
      encode(value) {
        if (value?.constructor !== Object || Object.getPrototypeOf(value) !== Object.prototype) return general.encode(value);
        let at = 0, part;
        for (const name in value) if (name !== names[at++]) return general.encode(value);
        if (at < names.length) return general.encode(value);
        try { return [${encoded}]; } catch (error) { throw within('.' + names[at], error); }
      },
      decode(stored) {
        let at = 0;
        try { return { ${decoded} }; } catch (error) { throw within('.' + names[at], error); }
      },
    };`;
}
