// The characters that Spark counts as two columns wide.
const WIDE =
  /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFE10-\uFE19\uFE30-\uFE6F\uFF00-\uFF60\uFFE0-\uFFE6]/g;
const MIN_WIDTH = 3;

type Cells = readonly string[];

export function gridLayout(header: Cells, rows: readonly Cells[], alignRight: boolean): string {
  const widths = header.map((name, column) => widest([name, ...rows.map((row) => row[column]!)]));
  const rule = `+${widths.map((width) => '-'.repeat(width)).join('+')}+\n`;
  const line = (cells: Cells): string =>
    `|${cells.map((cell, column) => pad(cell, widths[column]!, alignRight)).join('|')}|\n`;
  return rule + line(header) + rule + rows.map(line).join('') + rule;
}

export function verticalLayout(header: Cells, rows: readonly Cells[]): string {
  const nameWidth = widest(header);
  const valueWidth = widest(rows.flat());
  const record = (cells: Cells, index: number): string => {
    const lines = cells.map(
      (cell, column) => ` ${pad(header[column]!, nameWidth)} | ${pad(cell, valueWidth)} `,
    );
    return `${`-RECORD ${index}`.padEnd(nameWidth + valueWidth + 5, '-')}\n${lines.join('\n')}\n`;
  };
  return rows.map(record).join('');
}

function widthOf(text: string): number {
  return text.length + (text.match(WIDE)?.length ?? 0);
}

function widest(cells: Cells): number {
  return cells.reduce((width, cell) => Math.max(width, widthOf(cell)), MIN_WIDTH);
}

function pad(text: string, width: number, alignRight = false): string {
  const padding = ' '.repeat(width - widthOf(text));
  return alignRight ? padding + text : text + padding;
}
