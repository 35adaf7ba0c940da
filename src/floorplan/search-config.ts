/**
 * The figures that steer the search for a die. They change which die comes out and how soon, never whether it is
 * right. Judge a change by `npm run bench:dies`.
 */
export const SEARCH = {
  seed: 1,

  /** The loop in `optimise/search.ts`. */
  attempts: {
    /** Another attempt follows only while a goal or a guard is missed. */
    most: 4,
    /** Floorplans that are extracted in each attempt, and how many of the most promising are tuned. */
    extracted: 4,
    tuned: { auto: 3, fixed: 2 },
    /** A die is not tuned if its `Score.cost` is expected to be this much above the best: 5 % of a free die's area. */
    rivalCost: 0.8,
    /** Rounds on the draft, which show what size each part will have. */
    sizingRounds: 2,
    /** A predicted `Score.goalMiss` above this does not close when the parts are redrawn. */
    unrecoverableMiss: 0.7,
    /** About 10 dB of reflection or 0.7 dB of loss, which no other floorplan makes up. */
    outOfReachMiss: 3,
  },

  /** What a wire or a coupling costs for its effect on the goals, in `floorplan/sensitivities.ts`. */
  weights: {
    /** The share of a usual wire's cost that goes by its effect, and the most that is counted, in usual effects. */
    share: 0.5,
    most: 6,
    /** The most that two coils pay for touching, as a wire of so many times their side. */
    mostCouplingSides: 4,
    /** Tuning a value by a tenth counts as this many tenths of a goal's tolerance. */
    valueStiffness: 2,
  },

  /** The coils' shapes, in `optimise/reshape.ts`. Costs are shares of the die's area. */
  reshape: {
    /** If not, the style alone sizes the coils. */
    isOn: true,
    /** The margin that a goal on loss is given for the model's error, and the cost of a dB short of that or of the goal. */
    marginDb: 0.05,
    thinAreaPerDb: 4,
    missedAreaPerDb: 6,
    /** Mismatch counts as loss until tuning has cured it, so the die grows by no more than this in one round. */
    mostGrowth: 1.12,
    /** A coil that has room to grow still pays for this share of its outline. */
    footprintShare: 0.15,
    leastGain: 0.01,
    movesPerCoil: 200,
    heat: 0.02,
  },

  /** How long the annealer runs, in `pnr/plan.ts`. The starts are `startsTimesSquare` over the instances squared. */
  placement: {
    draft: { mostStarts: 16, startsTimesSquare: 900, keptShare: 0.25, leastKept: 1, movesPerInstance: 3000 },
    tuned: { mostStarts: 36, startsTimesSquare: 4500, keptShare: 0.34, leastKept: 2, movesPerInstance: 4000 },
  },

  /** In `place`. Costs are in tracks of signal wire. */
  annealing: {
    stages: 40,
    /** Instances can only change places while they can pass through each other, so overlap stays cheap until late. */
    penaltyAtStart: 0.7,
    penaltyAtEnd: 3,
    coldestPerBend: 0.4,
    quenched: 0.15,
    /** How much of the frame the parts fill at the start. */
    startFill: 0.6,
    /** Past this many instances a full anneal tangles more than the snaking start, so the start is only refined. */
    mostFullyAnnealed: 45,
    /** The frame's shape freezes early, so the starts differ in it. A long, cool one keeps a ladder in line. */
    starts: [
      { aspect: 1.3, heat: 0.75 },
      { aspect: 5, heat: 0.7 },
      { aspect: 1, heat: 1 },
      { aspect: 2.5, heat: 0.8 },
      { aspect: 0.6, heat: 1 },
    ],
    refiningHeat: 0.55,
    blockers: 24,
    /** A blocker's move costs every net anew, which a large circuit cannot afford. */
    mostPartsWithBlockers: 45,
    /** Longer rows are seldom accepted, and cost more to price. */
    mostInARow: 8,
    /** The wire, in units of a coil's own size, that has the same loss as the coil. */
    coilLengthPerSize: 10,
    /** What a port pays for each track from the axis that it belongs on. */
    portAxisPull: 20,
    /** The board joins the ground pads too, so a link between two on the die matters less than a strap. */
    groundLinkTrack: 0.15,
    leastPairWeight: 0.05,
    settlingMoves: 300,
  },

  /** In `route`. Costs are in tracks of signal wire. */
  routing: {
    /** The lower metal is thin and near the substrate, so signals avoid it; ground, which is drawn wide, lives there. */
    signalLow: 3,
    groundTop: 1.8,
    /** Without a ring the straps are all the ground there is, so they take the thick metal where they can. */
    padGroundLow: 1.6,
    squeeze: 1,
    crossing: 1.5,
    /** On the narrow grid, two wires on neighbouring tracks leave each other no room to be widened. */
    crowding: 3,
    /** A wide strap with corners looks worse, and is harder to widen, than a wire with them. */
    groundBendRatio: 2,
    /** A wire on the axis serves both halves at once. */
    axisShare: 0.7,
    aimPerTrack: 0.9,
    /** A link may run along the straps that are there, and adds no metal while it does. */
    padLinkShare: 0.1,
    besideCoil: 0.3,
    viaPerBend: 1.5,
    /** Joining a strap shares its inductance, so a node costs this share of its way to the ring. */
    sharedGround: 0.8,
    /** In tracks of wire for each track off a pad's middle, where a wire can be widened less. */
    offCentre: 1.5,
    mostRounds: 40,
    /** In full wire widths. The first fits beside a pad or a rail on the narrow grid. */
    widths: [0.83, 1, 1.5, 2, 2.5, 3.3],
    /** A wider signal wire would gain more in capacitance than it lost in resistance. */
    widestSignal: 1.5,
    /** In a tight die, ground of this weight or more gets so many wire widths before compaction. */
    wideGround: { leastWeight: 0.75, lanes: 2 },
    returns: {
      existingShare: 0.4,
      /** What counts is the area between a signal and its return, so a strap pays for its distance from the signal. */
      perTrackAway: 0.5,
      farthestTracks: 6,
      /** A detour of this many via landings' widths is too short to matter. */
      slackPerLanding: 16,
      /** Past this multiple of the straight distance, a strap lowers the inductance too little to be worth its metal. */
      longestDetour: 5,
      /** Nor is a strap added where the ground that is there does nearly as well. */
      worthwhileRatio: 1.3,
    },
  },

  /** In `pnr`. */
  fitting: {
    /** An auto die has room to spare, so a conflict there is bad luck that another seed cures. */
    mostSeeds: 4,
    /** Parts need more room on the routing grid than they do once compacted, so a tight die is planned this much larger. */
    spread: { die: 1.25, pinnedParts: 1.6 },
    /** In tracks of wire. */
    unmirroredNet: 20,
    /** Floorplans whose costs differ by less than this share are taken to be the same. */
    sameCost: 0.002,
    mostRepairs: 8,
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
    coarse: { radius: 0.64, rounds: 6, shrinkingRounds: 3, retreats: false },
    fine: { radius: 0.1, rounds: 6, shrinkingRounds: 0, retreats: true },
    /** Whether parts make room for each other. If not, only their leads stretch. */
    compacts: true,
    /** Real over predicted gain: below the first the radius shrinks, and above the second it grows. */
    poorRatio: 0.25,
    goodRatio: 0.75,
    shrink: 0.5,
    grow: 1.5,
    /** Where a shorter step cannot meet the goals, the values get this much freedom. */
    leastRadiusWhileMissing: 0.18,
    /** A gain in `Score` too small to be worth an extraction. */
    leastGain: 0.015,
    /** The same where the die's size is free: 1 % of its area. */
    leastAreaGain: 0.16,
    /** The share of its move that a part is allowed on each new try, after it could not be drawn. */
    stepLimits: [0.5, 0.4, 0, 0, 0],
  },

  /** Tuning for yield, in `optimise/centre.ts`. */
  centring: {
    /** How many corners are watched, and how far out. */
    corners: 8,
    sigmas: 2.6,
    /** Each per cent of dies that would miss a goal at a corner counts as 0.2 dB of loss. */
    price: 120,
    /** The values are near their best already, so they cannot drift far. */
    driftStiffness: 0.7,
  },

  /** What `Score.cost` charges, where one goal with no margin costs about 0.1. */
  cost: {
    /** For a die larger by a factor of e. */
    area: 16,
    /** A die of free size pays for its wiring as for a strip of this many wire widths. */
    wiringWidths: 1.5,
    /** In a fixed die, this many wire widths of wiring count as much as 1.7 dB of loss. */
    fixedWiringWidths: 2000,
    /** For mirrored ports out of balance in a die of free size: about 6 % of its area. */
    imbalance: 1,
    /** A balance that is guarded pays from this share of its limit, as the error of a prediction could break it. */
    nearImbalance: { from: 0.6, to: 1.2, stiffness: 4 },
  },

  /** The least-squares problem on the port model, in `optimise/propose.ts`. */
  descent: {
    /** Where the die's size is free, the price of the parts' area, where a dB of loss costs 6 and more near its goal. */
    areaPrice: 6.5,
    /** There too, for each dB that a goal on loss is short of `reshape.marginDb`. */
    thinMarginStiffness: 40,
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
