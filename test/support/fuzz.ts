/** How many seeded cases to run: `IPD_FUZZ=10` gives ten times the usual count. */
export function caseCount(usual) {
  return Math.ceil(usual * Number(process.env.IPD_FUZZ ?? 1));
}
