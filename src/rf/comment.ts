const SPELLINGS: Readonly<Record<string, string>> = { Ω: 'ohm', µ: 'u', μ: 'u', '×': 'x', '−': '-', '°': ' deg' };

/** One line of printable ASCII, so that no text can leave its comment or upset an old reader. */
export function commentText(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[^ -~]/g, (unit) => SPELLINGS[unit] ?? unicodeEscape(unit));
}

/** As in JSON, so that different names stay different. */
export function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
