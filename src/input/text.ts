import { InputError } from '../base/errors.js';
import { refuseOversizedText } from './limits.js';

export interface TextFile {
  text: string;
  /** Its path, for messages. */
  file: string;
}

const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

const CODE_PAGES = ['windows-1252', 'windows-1253', 'shift_jis', 'gbk', 'euc-kr', 'big5', 'macintosh'];

const BINARY_FORMATS: [what: string, signature: number[]][] = [
  ['a spreadsheet workbook or a zip archive; give a file of values with --values', [0x50, 0x4b, 3, 4]],
  [
    'an Excel 97 workbook, or one with a password; save the sheet as .xlsx with none, or as CSV',
    [0xd0, 0xcf, 0x11, 0xe0],
  ],
  ['a GDSII file', [0, 6, 0, 2]],
  ['compressed with gzip; unpack it', [0x1f, 0x8b]],
];

/** Text with `\n` line ends, from UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, or from a code page. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const binary = BINARY_FORMATS.find(([, signature]) => startsWith(bytes, signature));
  if (binary) throw new InputError(`this is not a text file: it is ${binary[0]}`, { file });
  refuseOversizedText(bytes.length, file);
  const text = tidyText(decode(bytes));
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what marks a binary file
  if (/[\0-\x08\x0e-\x1f]/.test(text)) throw new InputError('this is not a text file', { file });
  return text;
}

/** Drops byte-order marks, zero-width spaces and the DOS end-of-file mark, and makes every line end `\n`. */
export function tidyText(text: string): string {
  const visible = text.replace(/[\ufeff\u200b]/g, '').replace(/\r{0,2}\n|\r/g, '\n');
  return visible.endsWith('\x1a') ? visible.slice(0, -1) : visible;
}

function decode(bytes: Uint8Array): string {
  const encoding = BYTE_ORDER_MARKS.find(([, mark]) => startsWith(bytes, mark))?.[0] ?? unmarkedUtf16(bytes);
  if (encoding?.startsWith('utf-32')) return decodeUtf32(bytes, encoding === 'utf-32le');
  if (encoding) return new TextDecoder(encoding).decode(bytes);
  // A stray byte does not make a UTF-8 file something else.
  const text = new TextDecoder().decode(bytes);
  return 2 * count(text, /\ufffd/g) <= count(text, /\P{ASCII}/gu) ? text : decodeCodePage(bytes);
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** LTspice writes UTF-16 with no mark. Mostly ASCII text then has a zero in every other byte. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const zeros = [0, 0];
  for (const [index, byte] of bytes.entries()) if (byte === 0) zeros[index % 2]++;
  if (zeros[1] > bytes.length / 4) return 'utf-16le';
  return zeros[0] > bytes.length / 4 ? 'utf-16be' : undefined;
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: bytes.length >> 2 }, (_, index) => {
    const code = view.getUint32(index * 4, littleEndian);
    return code > 0x10ffff ? '\0' : String.fromCodePoint(code);
  }).join('');
}

/**
 * A file does not say which code page it is in. Values need only µ and Ω, so the page that makes most units of them
 * wins; under a wrong page a unit is unknown, never another unit. Other letters are trusted only in Western text, where
 * they stand among ASCII. Elsewhere they become U+FFFD, which a comment may hold and a name may not.
 */
function decodeCodePage(bytes: Uint8Array): string {
  const unit = /(?<=[\d (,;\t["][kM]?)[\u03a9\u2126](?=[\0-@[-`]|$)|(?<=[\d (,;\t["/])[µμ](?=[mHF]|\s|$)/g;
  const readings = CODE_PAGES.map((page) => new TextDecoder(page).decode(bytes));
  const units = readings.map((text) => count(text, unit));
  const best = units.indexOf(Math.max(...units));
  const isWestern = best === 0 && !/\P{ASCII}{3}|[\x80-\x9f]/u.test(readings[0]);
  return isWestern ? readings[0] : readings[best].replace(/[^\p{ASCII}µμ\u03a9\u2126²°·]/gu, '\ufffd');
}

function startsWith(bytes: Uint8Array, prefix: number[]): boolean {
  return prefix.every((byte, index) => bytes[index] === byte);
}
