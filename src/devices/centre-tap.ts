// A tapped winding is two branches, its halves.
import type { Device, Windings } from './device.js';

/** A value says nothing of how a winding's halves couple, which only a current out of the tap feels. This is typical. */
const COUPLING_OF_HALVES = 0.5;

/** The branches and matrix of windings whose ends are terminals 0 and 1, 2 and 3, with the taps after them. */
export function withTaps(whole: Windings, tapped: readonly boolean[]): [Device['branches'], Windings] {
  let tap = 2 * tapped.length;
  const parts = tapped.flatMap((isTapped, winding): { winding: number; share: number; ends: [number, number] }[] => {
    const [plus, minus] = [2 * winding, 2 * winding + 1];
    if (!isTapped) return [{ winding, share: 1, ends: [plus, minus] }];
    const centre = tap++;
    return [
      { winding, share: 0.5, ends: [plus, centre] },
      { winding, share: 0.5, ends: [centre, minus] },
    ];
  });
  const branches = parts.map(({ ends }) => ends);
  if (!tapped.includes(true)) return [branches, whole];
  const windings: Windings = {
    inductancesH(value) {
      const matrix = whole.inductancesH(value);
      return parts.map((a) =>
        parts.map((b) => {
          const henry = matrix[a.winding][b.winding];
          if (a.winding !== b.winding || a.share === 1) return a.share * b.share * henry;
          return ((a === b ? 1 : COUPLING_OF_HALVES) * henry) / (2 + 2 * COUPLING_OF_HALVES);
        }),
      );
    },
    valueFrom(matrix) {
      const sums = tapped.map(() => tapped.map(() => 0));
      for (const [row, a] of parts.entries())
        for (const [column, b] of parts.entries()) sums[a.winding][b.winding] += matrix[row][column];
      return whole.valueFrom(sums);
    },
    inductancesOfQ(value) {
      const matrix = whole.inductancesH(value);
      return parts.map(({ winding, share }) => share * matrix[winding][winding]);
    },
  };
  return [branches, windings];
}
