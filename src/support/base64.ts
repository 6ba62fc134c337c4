// Few enough to pass as arguments.
const BYTES_A_CALL = 8192;

export function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += BYTES_A_CALL)
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + BYTES_A_CALL)) as string;
  return btoa(text);
}

export function fromBase64(text: string): Uint8Array {
  return Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0));
}
