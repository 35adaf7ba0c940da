/** A user's text on one line, without the characters that XML forbids or that a terminal would obey. */
export function printable(text: string): string {
  return text
    .replace(/\s*[\n\r\t]\s*/g, ' ')
    .replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, '\ufffd');
}
