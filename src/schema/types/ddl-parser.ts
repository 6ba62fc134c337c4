import { showValue } from '../../support/show-value.js';
import { MAX_NESTING } from '../../support/nesting.js';
import type { TwsError } from '../../support/tws-error.js';
import { DAY_TIME, MAX_PRECISION, PLAIN_KINDS, readAtomicName, YEAR_MONTH } from './atomic-names.js';
import { ddlError, tokenize, type Token } from './ddl-tokens.js';
import type { FieldJson, TypeJson } from './type-json.js';

const PLAIN_TYPES = new Map<string, string>([
  ...PLAIN_KINDS.map((kind) => [kind, kind] as const),
  ['tinyint', 'byte'],
  ['smallint', 'short'],
  ['int', 'integer'],
  ['bigint', 'long'],
  ['real', 'float'],
  ['timestamp_ltz', 'timestamp'],
]);
const INTERVAL_UNITS = [...YEAR_MONTH, ...DAY_TIME];
const TYPE_LIST =
  'boolean, tinyint, smallint, int, long, float, double, decimal(p, s), string, char(n), varchar(n), binary, ' +
  'date, timestamp, timestamp_ntz, interval, array<type>, map<key, value>, struct<name: type>';

/** Reads a bare type (`long`) or a column list (`count long, seen timestamp`). */
export function parseDdl(ddl: string): TypeJson {
  return new DdlParser(ddl).schema();
}

class DdlParser {
  private readonly tokens: Token[];
  private position = 0;
  private bare = false;

  constructor(private readonly ddl: string) {
    this.tokens = tokenize(ddl);
  }

  schema(): TypeJson {
    if (this.next.kind === 'end') return { type: 'struct', fields: [] };
    const bare = (this.bare = this.startsWithBareType());
    const type: TypeJson = bare ? this.type(0) : { type: 'struct', fields: this.fields(1) };
    if (this.position < this.tokens.length - 1)
      throw this.expected(bare ? 'the end of the type' : 'a comma or the end');
    return type;
  }

  private get next(): Token {
    return this.tokens[this.position]!;
  }

  // A column may be named like a type, so the second token decides.
  private startsWithBareType(): boolean {
    const [first, second] = this.tokens as [Token, Token];
    if (first.kind !== 'word') return false;
    if (second.kind !== 'word') return second.kind === 'end' || ['<', '('].includes(second.value);
    const [name, qualifier] = [first.value.toLowerCase(), second.value.toLowerCase()];
    if (name === 'interval') return INTERVAL_UNITS.includes(qualifier);
    return ['timestamp with', 'timestamp without', 'string collate'].includes(`${name} ${qualifier}`);
  }

  private fields(depth: number): FieldJson[] {
    const fields: FieldJson[] = [];
    do fields.push(this.field(depth));
    while (this.accept(','));
    return fields;
  }

  private field(depth: number): FieldJson {
    const { kind, value: name } = this.next;
    if (kind !== 'quotedName' && (kind !== 'word' || /^\d+$/.test(name)))
      throw this.expected('a column name');
    if (kind === 'word' && /\W/.test(name)) {
      throw this.error('INVALID_IDENTIFIER', this.next, `Put this name in backticks: \`${name}\`.`);
    }
    this.position++;
    if (this.sees('-'))
      throw this.error('INVALID_IDENTIFIER', this.next, 'A name with a hyphen needs backticks.');
    this.accept(':');
    const type = this.type(depth);
    const nullable = !this.accept('not');
    if (!nullable) this.expect('null');
    if (!this.accept('comment')) return { name, type, nullable, metadata: {} };
    if (this.next.kind !== 'text') throw this.expected('a comment in quotes');
    return { name, type, nullable, metadata: { comment: this.take().value } };
  }

  private type(depth: number): TypeJson {
    if (this.next.kind !== 'word')
      throw this.expected('a type (a name with other characters than letters, digits and _ needs backticks)');
    const token = this.take();
    const word = token.value.toLowerCase();
    if (word !== 'array' && word !== 'map' && word !== 'struct') return this.atomicType(token, word);

    if (depth >= MAX_NESTING) {
      throw this.error(
        'NESTING_TOO_DEEP',
        token,
        `It is nested more than ${MAX_NESTING} levels deep. Flatten it.`,
      );
    }
    if (!this.accept('<')) {
      throw this.error(
        `INCOMPLETE_TYPE_DEFINITION.${word.toUpperCase()}`,
        token,
        'Say what it holds, as in array<int>, map<string, int> or struct<name: string>.',
      );
    }
    const type = this.container(word, depth + 1);
    this.expect('>');
    return type;
  }

  private container(word: 'array' | 'map' | 'struct', depth: number): TypeJson {
    if (word === 'struct') return { type: word, fields: this.sees('>') ? [] : this.fields(depth) };
    const first = this.type(depth);
    if (word === 'array') return { type: word, elementType: first, containsNull: true };
    this.expect(',');
    return { type: word, keyType: first, valueType: this.type(depth), valueContainsNull: true };
  }

  private atomicType(token: Token, word: string): string {
    switch (word) {
      case 'decimal':
      case 'dec':
      case 'numeric':
        return this.decimalType(token);
      case 'char':
      case 'character':
      case 'varchar':
        return this.sizedText(token, word === 'varchar' ? word : 'char');
      case 'interval':
        return this.intervalType(token);
      case 'timestamp':
        return this.timestampType();
      case 'string':
        if (this.accept('collate') && !this.accept('utf8_binary')) {
          throw this.error(
            'UNSUPPORTED_DATATYPE',
            this.next,
            'Only the default collation, UTF8_BINARY, is supported.',
          );
        }
        return word;
    }
    const name = PLAIN_TYPES.get(word);
    if (name && this.sees('(')) throw this.error('UNSUPPORTED_DATATYPE', this.next, `${word} takes no size.`);
    if (name) return name;
    throw this.error(
      'UNSUPPORTED_DATATYPE',
      token,
      `${showValue(token.value)} is not a type. Known types: ${TYPE_LIST}.`,
    );
  }

  private decimalType(token: Token): string {
    if (!this.accept('(')) return 'decimal(10,0)';
    const precision = this.number();
    const scale = this.accept(',') ? this.number() : 0;
    this.expect(')');
    if (precision > MAX_PRECISION) {
      throw this.error(
        'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION',
        token,
        `A decimal has ${MAX_PRECISION} digits at most.`,
      );
    }
    if (scale > precision)
      throw this.error(
        'DECIMAL_SCALE_EXCEEDS_PRECISION',
        token,
        "A decimal's scale cannot exceed its precision.",
      );
    return `decimal(${precision},${scale})`;
  }

  private sizedText(token: Token, kind: string): string {
    if (!this.accept('('))
      throw this.error('DATATYPE_MISSING_SIZE', token, `Give a length, as in ${kind}(10).`);
    const length = this.number();
    this.expect(')');
    return `${kind}(${length})`;
  }

  private intervalType(token: Token): string {
    const unit = (): string | undefined => INTERVAL_UNITS.find((candidate) => this.accept(candidate));
    const from = unit();
    if (!from) return 'interval';
    if (!this.accept('to')) return `interval ${from}`;
    const to = unit();
    const name = `interval ${from} to ${to}`;
    if (readAtomicName(name)) return name;
    const isSameFamily = to !== undefined && YEAR_MONTH.includes(from) === YEAR_MONTH.includes(to);
    throw this.error(
      isSameFamily ? 'INVALID_INTERVAL_FORMAT.UNSUPPORTED_FROM_TO_EXPRESSION' : 'PARSE_SYNTAX_ERROR',
      token,
      'An interval runs from a larger unit to a smaller one, within year to month or day to second.',
    );
  }

  private timestampType(): string {
    const withoutZone = this.accept('without');
    if (!withoutZone) {
      if (!this.accept('with')) return 'timestamp';
      this.expect('local');
    }
    this.expect('time');
    this.expect('zone');
    return withoutZone ? 'timestamp_ntz' : 'timestamp';
  }

  private number(): number {
    if (this.next.kind !== 'word' || !/^\d{1,10}$/.test(this.next.value))
      throw this.expected('a whole number');
    return Number(this.take().value);
  }

  private take(): Token {
    return this.tokens[this.position++]!;
  }

  private sees(text: string): boolean {
    const { kind, value } = this.next;
    return (kind === 'word' || kind === 'symbol') && value.toLowerCase() === text;
  }

  private accept(text: string): boolean {
    const seen = this.sees(text);
    if (seen) this.position++;
    return seen;
  }

  private expect(text: string): void {
    if (!this.accept(text)) throw this.expected(`'${text}'`);
  }

  private expected(what: string): TwsError {
    const found = this.next.kind === 'end' ? 'the end' : showValue(this.next.value);
    return this.error('PARSE_SYNTAX_ERROR', this.next, `Expected ${what}, but found ${found}.`);
  }

  private error(condition: string, token: Token, problem: string): TwsError {
    // Spark first tries the text as a column list, and reports that attempt's syntax error.
    const reported = this.bare && condition !== 'NESTING_TOO_DEEP' ? 'PARSE_SYNTAX_ERROR' : condition;
    return ddlError(reported, this.ddl, token.offset, problem);
  }
}
