const SPELLINGS: Readonly<Record<string, string>> = { Ω: 'ohm', µ: 'u', μ: 'u', '×': 'x', '−': '-', '°': ' deg' };

/** One line of printable ASCII, so that no text can leave its comment or upset an old reader. */
export function commentText(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[^ -~]/gu, (character) => SPELLINGS[character] ?? '?');
}
