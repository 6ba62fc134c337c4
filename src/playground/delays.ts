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
  /** Undefined unless it is a literal. */
  readonly ms: number | undefined;
}

/** The second argument of each `withWatermark`, and the `delay` of each `watermark: { ... }`. */
export function delaySites(code: string): DelaySite[] {
  const sites: DelaySite[] = [];
  const textOf = (node: { from: number; to: number } | null | undefined): string =>
    node ? code.slice(node.from, node.to) : '';
  typeScript.parse(code).iterate({
    enter({ node }) {
      const isCall = node.name === 'ArgList' && textOf(node.prevSibling?.lastChild) === 'withWatermark';
      const isOption =
        node.name === 'Property' &&
        textOf(node.firstChild) === 'delay' &&
        textOf(
          node.parent?.parent?.getChild('PropertyDefinition') ??
            node.parent?.parent?.getChild('VariableDefinition'),
        ) === 'watermark';
      const value = isCall
        ? node.getChildren('Expression')[1]
        : isOption
          ? node.getChild('Expression')
          : undefined;
      if (!value) return;
      const { from, to } = value;
      sites.push({
        from,
        to,
        line: code.slice(0, from).split('\n').length,
        ms: literalMs(value.name, textOf(value)),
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

export const withDelay = (code: string, { from, to }: DelaySite, ms: number): string =>
  `${code.slice(0, from)}'${delayText(ms)}'${code.slice(to)}`;
