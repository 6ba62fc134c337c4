// The delay is changed by rewriting the code, so that the code on the page is always the code that ran.
import { parser } from '@lezer/javascript';
import { toIntervalMs } from '../job/query/watermark-node.js';
import { counted } from '../schema/show/phrases.js';

const typeScript = parser.configure({ dialect: 'ts' });
const UNITS = { day: 86_400_000, hour: 3_600_000, minute: 60_000, second: 1000, millisecond: 1 };

/** The expression that gives a watermark its delay. */
export interface DelaySite {
  readonly from: number;
  readonly to: number;
  readonly line: number;
  /** As in `{ column, delay }`. */
  readonly isShorthand: boolean;
  /** Undefined unless it is a literal. */
  readonly ms: number | undefined;
}

type SyntaxNode = ReturnType<typeof parser.parse>['topNode'];

/** The second argument of each `withWatermark`, and the `delay` of each object that is called `watermark`. */
export function delaySites(code: string): DelaySite[] {
  const textOf = (node: SyntaxNode | null | undefined): string =>
    node ? code.slice(node.from, node.to) : '';
  const nameOf = (object: SyntaxNode): string => {
    let holder = object.parent!;
    // Past `as const`.
    while (holder.name === 'BinaryExpression') holder = holder.parent!;
    return textOf(holder.getChild('PropertyDefinition') ?? holder.getChild('VariableDefinition'));
  };
  const delayIn = (node: SyntaxNode): SyntaxNode | null | undefined => {
    if (node.name === 'ArgList' && textOf(node.prevSibling?.lastChild) === 'withWatermark')
      return node.getChildren('Expression')[1];
    const isDelay = node.name === 'Property' && textOf(node.firstChild) === 'delay';
    return isDelay && nameOf(node.parent!) === 'watermark' ? node.lastChild : undefined;
  };

  const sites: DelaySite[] = [];
  typeScript.parse(code).iterate({
    enter({ node }) {
      const value = delayIn(node);
      if (!value) return;
      const { from, to, name } = value;
      const line = code.slice(0, from).split('\n').length;
      sites.push({
        from,
        to,
        line,
        isShorthand: name === 'PropertyDefinition',
        ms: literalMs(name, textOf(value)),
      });
    },
  });
  return sites.sort((a, b) => a.from - b.from);
}

function literalMs(kind: string, text: string): number | undefined {
  if (kind === 'Number') return Number(text.replaceAll('_', ''));
  try {
    return kind === 'String' ? toIntervalMs('The delay', text.slice(1, -1)) : undefined;
  } catch {
    return undefined;
  }
}

export function delayText(ms: number): string {
  const [unit, length] = Object.entries(UNITS).find(([, length]) => ms % length === 0)!;
  return ms === 0 ? '0 seconds' : counted(ms / length, unit);
}

export const withDelay = (code: string, { from, to, isShorthand }: DelaySite, ms: number): string =>
  `${code.slice(0, from)}${isShorthand ? 'delay: ' : ''}'${delayText(ms)}'${code.slice(to)}`;
