/**
 * The figures that steer the search for a die. They change which die comes out and how soon, never whether it is
 * right. Judge a change by `npm run bench:dies`.
 */
export const SEARCH = {
  seed: 1,

  /** The loop over styles, in `optimise/search.ts`. */
  attempts: {
    /** Styles tried for a die of free size, and for a fixed one. */
    auto: 6,
    fixed: 4,
    /** Floorplans that are extracted in each attempt, and how many of the most promising are tuned. */
    extracted: 8,
    tuned: 2,
    /** A predicted `Score.goalMiss` above this does not close when the parts are redrawn. */
    unrecoverableMiss: 0.7,
    /** About 10 dB of reflection or 0.7 dB of loss, which no other floorplan in a fixed die makes up. */
    outOfReachMiss: 3,
  },

  /** In `compact/compact.ts`. */
  compaction: {
    /** Along x and y in turn. */
    passes: 4,
    /** The price of area, over the placer's. */
    areaWeight: 1,
    /** The price of a coil's keep-out and of room to grow, over that of area. */
    keepOutWeight: 3,
    /** How many jogs of a floorplan are tried straight. */
    jogs: 4,
  },

  /** The trust region, in `optimise/tune.ts`. A radius is the logarithm of the most that a value may move. */
  trust: {
    coarse: { radius: 0.64, rounds: 7, movingRounds: 3, retreats: false },
    fine: { radius: 0.1, rounds: 6, movingRounds: 0, retreats: true },
    /** Real over predicted gain: below the first the radius shrinks, and above the second it grows. */
    poorRatio: 0.25,
    goodRatio: 0.75,
    shrink: 0.5,
    grow: 1.5,
    /** While a goal is missed, the values keep this much freedom. */
    leastRadiusWhileMissing: 0.18,
    /** A gain in `Score` too small to be worth an extraction. */
    leastGain: 0.015,
    /** The share of its move that a part is allowed on each new try, after it could not be drawn. */
    stepLimits: [0.5, 0.4, 0, 0, 0],
  },

  /** Tuning for yield, in `optimise/centre.ts`. */
  centring: {
    /** How many corners are watched, and how far out. */
    corners: 8,
    sigmas: 2.6,
    /** Each per cent of dies that would miss a goal at a corner counts as 0.1 dB of loss. */
    price: 60,
    /** Parts stay in place, so they cannot drift far. */
    driftStiffness: 0.7,
    balanceStiffness: 5,
  },

  /** What `Score.cost` charges, where one goal with no margin costs about 0.1. */
  cost: {
    /** For a die larger by a factor of e. */
    area: 16,
    /** A die of free size pays for its wiring as for a strip of this many wire widths. */
    wiringWidths: 4,
    /** In a fixed die, this many wire widths of wiring count as much as 1.7 dB of loss. */
    fixedWiringWidths: 2000,
    /** For mirrored ports out of balance in a die of free size: about 6 % of its area. */
    imbalance: 1,
  },

  /** The least-squares problem on the port model, in `optimise/propose.ts`. */
  descent: {
    /** Where the die's size is free, a tenth of the parts' area is worth 0.05 dB of loss. */
    areaPrice: 3,
    /** Round after round, small gains would otherwise turn the circuit into another one. */
    drift: { stiffness: 2, knee: 0.15, mostGrowth: 2.5, excessStiffness: 4 },
    /** Seeded starts in a wider region, tried when the nearest minimum misses a goal, and how many are taken further. */
    farStarts: 12,
    farFinalists: 2,
    /** Least-pth approximation: as the power grows, least squares becomes minimax. The pull keeps moves small. */
    minimax: [
      { power: 2, pull: 0.6 },
      { power: 4, pull: 0.8 },
      { power: 12, pull: 1.4 },
      { power: 24, pull: 0.2 },
    ],
  },
};

export type SearchConfig = typeof SEARCH;
