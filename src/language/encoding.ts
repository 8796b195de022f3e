// The bytes of a file -> its text: UTF-8, UTF-16 or Windows-1252.

/** Windows-1252 from 0x80 to 0x9f, where it differs from Latin-1. Some versions of Node decode these wrongly. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Without a byte-order mark, UTF-16 shows by the zero half of its ASCII characters. */
function utf16Order(bytes: Uint8Array): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  const zeros = [0, 0];
  const sample = bytes.subarray(0, 4096);
  for (const [i, byte] of sample.entries()) if (byte === 0) zeros[i % 2]++;
  if (Math.max(...zeros) <= sample.length / 8) return undefined;
  return zeros[1] >= zeros[0] ? 'little' : 'big';
}

export function decodeText(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  if (order) return new TextDecoder('utf-16le').decode(order === 'little' ? bytes : bytes.map((_, i) => bytes[i ^ 1]));
  // A stray byte does not make a UTF-8 file Windows-1252, in which hardly any letter is valid UTF-8.
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  if (count(/\ufffd/g) <= count(/[\x80-\ufffc]/g)) return text.replace(/^\ufeff/, '');
  return Array.from(bytes, (byte) => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte)).join('');
}
