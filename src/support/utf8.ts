/** Not TextEncoder, which Jest's jsdom environment lacks. */
export function utf8(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length * 3);
  let length = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.codePointAt(index)!;
    const extra = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    bytes[length++] = extra === 0 ? code : (0xff80 >> extra) | (code >> (6 * extra));
    for (let rest = extra - 1; rest >= 0; rest--) bytes[length++] = 0x80 | ((code >> (6 * rest)) & 0x3f);
    if (extra === 3) index++;
  }
  return bytes.subarray(0, length);
}
