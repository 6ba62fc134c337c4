import jsTokens from 'js-tokens';

export type Token =
  | { readonly kind: 'name' | 'mark' | 'regex' | 'word'; readonly text: string }
  | { readonly kind: 'number'; readonly text: ''; readonly value: number };

// A counter that Istanbul has added.
const COUNTER = /\bcov_\w+\(\)\.[sfb](?:\[\d+\])+\+\+[,;]?/g;
// A call of an imported function, as `(0, module.name)(...)`.
const UNBOUND_CALL = /\(0,\s*([\w$.]+)\)(?=\s*\()/g;

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f', v: '\v', 0: '\0' };

/** The tokens of a function, without what a compiler or a coverage tool has changed. `30 * 60_000` is one number. */
export function tokensOf(code: string): Token[] {
  const tokens: Token[] = [];
  for (const { type, value: text } of jsTokens(code.replace(COUNTER, '').replace(UNBOUND_CALL, '$1'))) {
    if (type === 'NumericLiteral') pushNumber(tokens, Number(text.replace(/_|n$/g, '')));
    else if (type === 'StringLiteral' || type === 'NoSubstitutionTemplate')
      tokens.push({ kind: 'word', text: unescaped(text.slice(1, -1)) });
    else if (type === 'IdentifierName' || type === 'PrivateIdentifier')
      tokens.push({ kind: 'name', text: text.replace('#', '') });
    else if (type === 'RegularExpressionLiteral') tokens.push({ kind: 'regex', text });
    else if (type === 'Punctuator') tokens.push({ kind: 'mark', text });
    else if (type === 'TemplateHead') tokens.push({ kind: 'mark', text: '(' });
    else if (type === 'TemplateTail') tokens.push({ kind: 'mark', text: ')' });
  }
  return tokens;
}

export const isMark = (token: Token | undefined, ...marks: string[]): boolean =>
  token?.kind === 'mark' && marks.includes(token.text);

function pushNumber(tokens: Token[], given: number): void {
  const [operand, operator] = [tokens.at(-2), tokens.at(-1)];
  let value = given;
  if (operand?.kind === 'number' && isMark(operator, '*', '**')) {
    value = isMark(operator, '*') ? operand.value * given : operand.value ** given;
    tokens.length -= 2;
  } else if (isMark(operator, '-') && isBeforeOperand(operand)) {
    value = 0 - given;
    tokens.length -= 1;
  }
  tokens.push({ kind: 'number', text: '', value });
}

function isBeforeOperand(token: Token | undefined): boolean {
  if (token?.kind === 'name') return token.text === 'case' || token.text === 'return';
  return token?.kind === 'mark' && !isMark(token, ')', ']');
}

function unescaped(text: string): string {
  return text.replace(
    /\\(?:u\{([\da-f]+)\}|u([\da-f]{4})|x([\da-f]{2})|([^]))/gi,
    (_, ...parts: string[]) => {
      const [hex, plain] = [parts[0] ?? parts[1] ?? parts[2], parts[3]!];
      return hex ? String.fromCodePoint(parseInt(hex, 16)) : (ESCAPES[plain] ?? plain);
    },
  );
}
