/** What a spreadsheet's number format does to the meaning of a number. */
export interface NumberFormat {
  /** The text shown with the number, such as `kΩ`. */
  literal: string;
  /** How many times the number is divided by 1000 to be shown, which commas after the last digit ask for. */
  thousands: number;
}

/** Quoted or escaped text, a currency symbol; then what shows no text: conditions, colours, padding and digits. */
const TOKEN = /"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|General|E[+-]|[0#?.,@]/gi;

/** The section of a format code (ECMA-376 Part 1, 18.8.31) that gave the text shown. */
export function readNumberFormat(code: string, shown: string): NumberFormat {
  const sections = (code.match(/(?:"[^"]*"|\\.|[^;])+/g) ?? ['']).map((section) => ({
    literal: section.replace(TOKEN, '$1$2$3').trim(),
    thousands: /[0#?]\.?(,+)(?![0#?,])/.exec(section.replace(/"[^"]*"|\\./g, ' '))?.[1].length ?? 0,
  }));
  const fitting = sections.filter(({ literal }) => shown.includes(literal));
  return fitting.sort((a, b) => b.literal.length - a.literal.length)[0] ?? sections[0];
}
