import { tryCompile } from '../../support/try-compile.js';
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
  const factory = tryCompile<Factory>(['codecs', 'general', 'helpers'], sourceOf(type));
  return factory ? factory(codecs, general, HELPERS) : general;
}

function sourceOf({ fields }: StructType): string {
  const names = fields.map(({ name }) => JSON.stringify(name));
  const each = (code: (at: number) => string): string => names.map((_, at) => code(at)).join(', ');
  const checked = (at: number, use: (stored: string) => string): string =>
    `(at = ${at}, (part = value[${names[at]}]) == null ? ${fields[at]!.nullable ? 'null' : 'refuseNull(part)'} : ${use(`codec${at}.encode(part)`)})`;
  const encoded = each((at) => checked(at, (stored) => stored));
  const copied = each((at) => `${names[at]}: ${checked(at, (stored) => `codec${at}.decode(${stored})`)}`);
  const decoded = each(
    (at) => `${names[at]}: (at = ${at}, stored[${at}] === null ? null : codec${at}.decode(stored[${at}]))`,
  );
  const unlessUsual = (fallback: string): string => `
    if (value == null || value.constructor !== Object || Object.getPrototypeOf(value) !== Object.prototype) return ${fallback};
    let at = 0, part;
    for (const name in value) if (name !== names[at++]) return ${fallback};
    if (at < names.length) return ${fallback};`;
  return `
    const { refuseNull, within } = helpers, names = [${names.join(', ')}], [${each((at) => `codec${at}`)}] = codecs;
    return {
      encode(value) {
        ${unlessUsual('general.encode(value)')}
        try { return [${encoded}]; } catch (error) { throw within('.' + names[at], error); }
      },
      copy(value) {
        ${unlessUsual('general.decode(general.encode(value))')}
        try { return { ${copied} }; } catch (error) { throw within('.' + names[at], error); }
      },
      decode(stored) {
        let at = 0;
        try { return { ${decoded} }; } catch (error) { throw within('.' + names[at], error); }
      },
    };`;
}
