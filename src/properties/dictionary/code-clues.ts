import type { Clue } from './dictionary.js';
import { matchesOf } from './regex-matches.js';
import { spellingsOf, stemOf } from './spellings.js';
import { isMark, tokensOf, type Token } from './tokens.js';

const COMPARISONS = ['===', '!==', '==', '!=', '<', '<=', '>', '>='];
const OPERAND_ENDS = [...COMPARISONS, '&&', '||', '?', ':', ';', ',', '=', '=>', '{', '}', '+=', '-='];
const KEYWORDS = /^(if|else|return|yield|while|case|const|let|var)$/;
/** Their strings are names, schemas and messages, which no row holds. */
const NOT_DATA = /^(get(Value|List|Map)State|deleteIfExists|\w*Error|__name|_define_?[pP]roperty)$/;

/** The strings and numbers in the text of a function or a class, and what each is compared with. */
export function cluesIn(code: string): Clue[] {
  const tokens = tokensOf(code);
  const clues: Clue[] = [];
  const switches: { names: string[]; depth: number }[] = [];
  let depth = 0;
  for (const [at, token] of tokens.entries()) {
    const [before, previous] = [tokens[at - 2], tokens[at - 1]];
    if (isMark(token, '{')) depth++;
    else if (isMark(token, '}') && switches.at(-1)?.depth === --depth) switches.pop();
    else if (isMark(token, ...COMPARISONS)) {
      const [left, right] = [operand(tokens, at, -1), operand(tokens, at, 1)];
      if ([...left, ...right].some(({ kind, text }) => kind === 'name' && text === 'typeof')) continue;
      const isEquality = !/[<>]/.test(token.text);
      clues.push(
        ...comparedTerms(left, namesIn(right), isEquality),
        ...comparedTerms(right, namesIn(left), isEquality),
      );
    } else if (token.kind === 'name' && token.text === 'switch' && isMark(tokens[at + 1], '('))
      switches.push({ names: namesIn(operand(tokens, at + 1, 1)), depth });
    else if (token.kind === 'name' && token.text === 'case')
      clues.push(...comparedTerms(operand(tokens, at, 1), switches.at(-1)?.names, true));
    else if (token.kind !== 'word' || !(isMark(previous, '(') && NOT_DATA.test(before?.text ?? '')))
      clues.push(...termsOf(token, isMark(previous, '.') ? before : undefined, 'mentioned'));
  }
  return clues;
}

/** The tokens on one side of the operator at `at`, in their order. */
function operand(tokens: readonly Token[], at: number, step: 1 | -1): Token[] {
  const found: Token[] = [];
  for (let index = at + step, depth = 0; tokens[index]; index += step) {
    const token = tokens[index]!;
    depth += isMark(token, '(', '[') ? step : isMark(token, ')', ']') ? -step : 0;
    const ends = isMark(token, ...OPERAND_ENDS) || (token.kind === 'name' && KEYWORDS.test(token.text));
    if (depth < 0 || (depth === 0 && ends)) break;
    found.push(token);
  }
  return step === 1 ? found : found.reverse();
}

const namesIn = (tokens: readonly Token[]): string[] =>
  tokens.filter(({ kind }) => kind === 'name').map(({ text }) => text);

/** The terms of one operand, which is compared with another that has `names`. */
function comparedTerms(tokens: readonly Token[], names: string[] | undefined, isEquality: boolean): Clue[] {
  const clues = tokens.flatMap((token, at) =>
    termsOf(token, isMark(tokens[at - 1], '.') ? tokens[at - 2] : undefined, 'compared'),
  );
  // Here any name may be a constant's, as in `status === states.paid`.
  const last = tokens.findLast((token) => !isMark(token, ')'));
  if (isEquality && last?.kind === 'name' && !/^(null|undefined|true|false)$/.test(last.text))
    clues.push(...guessesFrom(last.text));
  return clues.map((clue) => ({ ...clue, names }));
}

const guessesFrom = (stem = ''): Clue[] => spellingsOf(stem).map((term) => ({ term, kind: 'guessed' }));

function termsOf(token: Token, owner: Token | undefined, kind: Clue['kind']): Clue[] {
  switch (token.kind) {
    case 'number':
      return [{ term: token.value, kind }];
    case 'word':
      return [{ term: token.text, kind }];
    case 'regex':
      return matchesOf(token.text.slice(1, token.text.lastIndexOf('/'))).map((term) => ({ term, kind }));
    case 'name':
      return guessesFrom(stemOf(token.text, owner?.text));
    default:
      return [];
  }
}
