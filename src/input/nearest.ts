/** The candidate that is fewest edits from a name, whatever the letter case. */
export function nearestName(name: string, candidates: readonly string[]): string | undefined {
  const typed = name.slice(0, 64);
  const cost = (candidate: string): number =>
    editDistance(typed.toLowerCase(), candidate.toLowerCase()) + editDistance(typed, candidate) / 100;
  const costs = candidates.map((candidate) => cost(candidate.slice(0, 64)));
  return candidates[costs.indexOf(costs.reduce((least, next) => Math.min(least, next), Infinity))];
}

export function isSlipFor(name: string, intended: string): boolean {
  const [typed, meant] = [name, intended].map((text) => text.slice(0, 64).toLowerCase());
  return editDistance(typed, meant) <= Math.max(1, typed.length / 3);
}

/** The end of a message about an unknown name: the nearest one, and the choices unless it is plainly a slip. */
export function suggestion(name: string, candidates: readonly string[]): string {
  const nearest = nearestName(name, candidates);
  if (nearest === undefined) return '';
  if (isSlipFor(name, nearest)) return `; did you mean "${nearest}"?`;
  const choices = candidates.length > 1 && candidates.length <= 20 ? ` (of ${candidates.join(', ')})` : '';
  return `; the nearest is "${nearest}"${choices}`;
}

/** Optimal string alignment: swapping two neighbours is one edit. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= a.length; i++) {
    rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      rows[i][j] = Math.min(
        rows[i - 1][j] + 1,
        rows[i][j - 1] + 1,
        rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? rows[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return rows[a.length][b.length];
}
