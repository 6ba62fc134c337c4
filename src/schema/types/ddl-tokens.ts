import { TwsError } from '../../support/tws-error.js';

export interface Token {
  readonly kind: 'word' | 'quotedName' | 'text' | 'symbol' | 'end';
  /** Without quotes and escapes. */
  readonly value: string;
  readonly offset: number;
}

const SKIPPED = /\s+|--[^\n]*|\/\*[^]*?\*\//y;
const WORD = /[\p{L}\d_]+/uy;
const ESCAPES: Record<string, string> = {
  0: '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1a',
  '%': '\\%',
  _: '\\_',
};
const CONTEXT = 60;

export function tokenize(ddl: string): Token[] {
  const tokens: Token[] = [];
  let offset = 0;
  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = offset;
    return pattern.exec(ddl)?.[0];
  };
  while (offset < ddl.length) {
    const skipped = match(SKIPPED);
    if (skipped) {
      offset += skipped.length;
    } else if ('`\'"'.includes(ddl.charAt(offset))) {
      const [value, end] = readQuoted(ddl, offset);
      tokens.push({ kind: ddl[offset] === '`' ? 'quotedName' : 'text', value, offset });
      offset = end;
    } else {
      const word = match(WORD);
      const value = word ?? String.fromCodePoint(ddl.codePointAt(offset)!);
      tokens.push({ kind: word ? 'word' : 'symbol', value, offset });
      offset += value.length;
    }
  }
  tokens.push({ kind: 'end', value: '', offset });
  return tokens;
}

function readQuoted(ddl: string, start: number): [value: string, end: number] {
  const quote = ddl.charAt(start);
  let value = '';
  for (let at = start + 1; at < ddl.length; at++) {
    const char = ddl.charAt(at);
    if (char === quote) {
      if (ddl[++at] !== quote) return [value, at];
      value += quote;
    } else if (char === '\\' && quote !== '`') {
      const code = /^u[\da-fA-F]{4}/.exec(ddl.slice(at + 1, at + 6))?.[0];
      const escaped = code ?? ddl.charAt(at + 1);
      value += code ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES[escaped] ?? escaped);
      at += escaped.length;
    } else {
      value += char;
    }
  }
  throw ddlError('PARSE_SYNTAX_ERROR', ddl, start, `This ${quote} is never closed.`);
}

/** An error that shows the line, with a caret under `offset`. */
export function ddlError(condition: string, ddl: string, offset: number, problem: string): TwsError {
  const linesBefore = ddl.slice(0, offset).split('\n');
  const before = linesBefore.at(-1)!;
  const after = ddl.slice(offset, offset + CONTEXT).split('\n')[0];
  const shownBefore = (before.length > CONTEXT ? `...${before.slice(-CONTEXT)}` : before).replaceAll(
    '\t',
    ' ',
  );
  return new TwsError(
    condition,
    `Cannot read the schema at line ${linesBefore.length}, position ${before.length + 1}. ${problem}\n` +
      `  ${shownBefore}${after}\n  ${' '.repeat(shownBefore.length)}^`,
  );
}
