// One such letter in the bundle would make V8 hold all of its text at two bytes a letter. The bundler spells out
// an escape or a plain call, but not this.
export const [ELLIPSIS, DASH, ARROW] = [0x2026, 0x2013, 0x2192].map((code) => String.fromCharCode(code)) as [
  string,
  string,
  string,
];
