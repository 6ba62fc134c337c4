import type { AnyType, StructField, StructType } from './data-type.js';
import type { TypeJson } from './type-json.js';

const SQL_NAMES: Partial<Record<AnyType['kind'], string>> = {
  byte: 'tinyint',
  short: 'smallint',
  integer: 'int',
  long: 'bigint',
};

export function toSimpleString(type: AnyType): string {
  switch (type.kind) {
    case 'array':
      return `array<${toSimpleString(type.elementType)}>`;
    case 'map':
      return `map<${toSimpleString(type.keyType)},${toSimpleString(type.valueType)}>`;
    case 'struct':
      return `struct<${type.fields.map((field) => `${field.name}:${toSimpleString(field.dataType)}`).join(',')}>`;
    default:
      return SQL_NAMES[type.kind] ?? type.typeName;
  }
}

export function fieldToDdl(
  { name, dataType, nullable, metadata: { comment } }: StructField,
  separator = ' ',
): string {
  const quotedName = /^[A-Za-z_]\w*$/.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
  const note = typeof comment === 'string' ? ` COMMENT '${comment.replace(/['\\]/g, '\\$&')}'` : '';
  return `${quotedName}${separator}${toSql(dataType)}${nullable ? '' : ' NOT NULL'}${note}`;
}

function toSql(type: AnyType): string {
  switch (type.kind) {
    case 'array':
      return `ARRAY<${toSql(type.elementType)}>`;
    case 'map':
      return `MAP<${toSql(type.keyType)}, ${toSql(type.valueType)}>`;
    case 'struct':
      return `STRUCT<${type.fields.map((field) => fieldToDdl(field, ': ')).join(', ')}>`;
    default:
      return toSimpleString(type).toUpperCase();
  }
}

export function toJsonValue(type: AnyType): TypeJson {
  switch (type.kind) {
    case 'array':
      return { containsNull: type.containsNull, elementType: toJsonValue(type.elementType), type: 'array' };
    case 'map':
      return {
        keyType: toJsonValue(type.keyType),
        type: 'map',
        valueContainsNull: type.valueContainsNull,
        valueType: toJsonValue(type.valueType),
      };
    case 'struct':
      return {
        fields: type.fields.map(({ metadata, name, nullable, dataType }) => ({
          metadata,
          name,
          nullable,
          type: toJsonValue(dataType),
        })),
        type: 'struct',
      };
    default:
      return type.typeName;
  }
}

export function toTreeString(root: StructType, maxDepth: number): string {
  let text = 'root\n';
  const branch = (depth: number, label: string, type: AnyType, note: string): void => {
    if (depth >= maxDepth) return;
    text += `${' |   '.repeat(depth)} |-- ${label}: ${'typeName' in type ? type.typeName : type.kind}${note}\n`;
    branches(depth + 1, type);
  };
  const branches = (depth: number, type: AnyType): void => {
    if (type.kind === 'array') {
      branch(depth, 'element', type.elementType, ` (containsNull = ${type.containsNull})`);
    } else if (type.kind === 'map') {
      branch(depth, 'key', type.keyType, '');
      branch(depth, 'value', type.valueType, ` (valueContainsNull = ${type.valueContainsNull})`);
    } else if (type.kind === 'struct') {
      for (const { name, dataType, nullable } of type.fields) {
        branch(depth, escapeControls(name), dataType, ` (nullable = ${nullable})`);
      }
    }
  };
  branches(0, root);
  return text;
}

const CONTROLS = '\x07\b\t\n\v\f\r';

/** The seven control characters that Spark spells out when it prints. */
export function escapeControls(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/[\x07-\r]/g, (char) => `\\${'abtnvfr'.charAt(CONTROLS.indexOf(char))}`);
}
