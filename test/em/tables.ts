// Markdown tables for the slow scripts.
export const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

export function table(title, ...headings) {
  console.log(`\n${title}\n`);
  row(...headings);
  row(...headings.map(() => '---'));
}

/** A miss of `limit` fails the script. */
export function percent(fraction, limit = Infinity) {
  if (!(Math.abs(fraction) <= limit)) process.exitCode = 1;
  return `${fraction < 0 ? '−' : '+'}${Math.abs(100 * fraction).toFixed(1)} %`;
}
