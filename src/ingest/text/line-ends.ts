/**
 * Makes every line of a stream of text end in `\n`, and drops a byte-order mark. To keep what the line ends were,
 * CR LF stays as it is and a lone CR becomes CR CR LF, which `originalLineEnds` undoes.
 */
export class LineEnds {
  private last = '';

  constructor(
    private readonly keeps: boolean,
    private readonly onChange: () => void,
  ) {}

  write(chunk: string): string {
    const { last } = this;
    if (chunk === '') return '';
    this.last = chunk.at(-1)!;
    const text = last === '' && chunk[0] === '\uFEFF' ? chunk.slice(1) : chunk;
    // Only the next chunk shows whether a last CR is alone.
    if (this.keeps)
      return ((last === '\r' ? last : '') + text).replace(/\r$/, '').replace(/\r(?!\n)/g, '\r\r\n');
    const rest = last === '\r' && text[0] === '\n' ? text.slice(1) : text;
    if (!rest.includes('\r')) return rest;
    this.onChange();
    return rest.replace(/\r\n?/g, '\n');
  }
}

export const originalLineEnds = (text: string): string => text.replaceAll('\r\r\n', '\r');

/** For the last cell of a line whose end was kept. */
export const withoutLineEnd = (text: string): string => text.replace(/\r\r?$/, '');
