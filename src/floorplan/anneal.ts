import * as portable from '../base/portable-math.js';
import { type Random, randomBelow, seededRandom } from '../base/random.js';
import { EAST, FORM_PINS, NONE, NORTH, PIN_FIGURES, SOUTH, WEST } from './body-table.js';
import { PlacementCost } from './placement-cost.js';
import { type Arrangement, GROUND, isPinned, type PlacementProblem, typicalSizeTracks } from './problem.js';

export interface Schedule {
  seed: number;
  movesPerBody: number;
  /** 1 forgets the start; near 0 only settles it. */
  heat: number;
  /** Bodies then only slide: none turns, and no two change places. */
  keepsForms?: boolean;
}

/** Quantiles of the exponential distribution, for Metropolis's test without a logarithm in the inner loop. */
const EXPONENTIAL = Float64Array.from({ length: 1024 }, (_, step) => -portable.log((step + 0.5) / 1024));

const STAGES = 40;
/** Bodies can only change places while they can pass through each other, so overlap stays cheap until late. */
const PENALTY_AT_START = 0.7;
const PENALTY_AT_END = 6;
const COLDEST = 0.8;
const QUENCHED = 0.15;

/** Simulated annealing on the routing grid. Overlaps are allowed at a price that rises until none is left. */
export function anneal(
  problem: PlacementProblem,
  start: Pick<Arrangement, 'x' | 'y' | 'form' | 'frame'>,
  schedule: Schedule,
): Arrangement {
  const annealer = new Annealer(
    new PlacementCost(problem, start),
    seededRandom(schedule.seed),
    schedule.keepsForms ?? false,
  );
  const hottest = Math.max(0.85 * typicalSizeTracks(problem) * (1 + 0.7 * problem.areaWeight), 2 * COLDEST);
  // The price of area squeezes the bodies together, and that of overlap must resist it.
  const strength = 1 + 3.5 * problem.areaWeight;
  const moves = Math.ceil((schedule.movesPerBody * Math.max(annealer.movable.length, 4)) / STAGES);
  for (let stage = 0; stage < STAGES; stage++) {
    const warmth = schedule.heat * (1 - stage / (STAGES - 1));
    annealer.cost.penalty = strength * PENALTY_AT_END * portable.pow(PENALTY_AT_START / PENALTY_AT_END, warmth);
    annealer.run(moves, COLDEST * portable.pow(hottest / COLDEST, warmth));
  }
  for (let squeeze = 0; squeeze < 2 || (squeeze < 14 && annealer.cost.violation() > 0); squeeze++) {
    annealer.cost.penalty *= 2;
    annealer.run(moves, COLDEST);
    annealer.run(moves, QUENCHED);
  }
  return annealer.cost.arrangement();
}

class Annealer {
  readonly movable: number[];
  private readonly netCosts: Float64Array;
  /** The nets whose cost may change when a body and its image move. */
  private readonly netsOf: number[][];
  private readonly trialNets: Int32Array;
  private readonly trialCosts: Float64Array;
  private readonly savedX: Int32Array;
  private readonly savedY: Int32Array;
  private readonly savedNetCosts: Float64Array;
  private readonly reach: number;
  private temperature = 0.5;

  constructor(
    readonly cost: PlacementCost,
    private readonly random: Random,
    private readonly keepsForms: boolean,
  ) {
    const { bodies } = cost.problem;
    this.movable = bodies.flatMap((body, index) =>
      body.leader === undefined && (!isPinned(body) || body.forms.length > 1) ? [index] : [],
    );
    this.netCosts = Float64Array.from(cost.table.pinsOfNet, (_, net) => cost.netCost(net));
    this.netsOf = bodies.map(({ nets, follower }, index) => {
      const others = cost.table.blockers.includes(index) ? this.netCosts.keys() : [];
      return [...new Set([...nets, ...(follower === undefined ? [] : bodies[follower].nets), ...others])].filter(
        (net) => net !== GROUND,
      );
    });
    this.trialNets = new Int32Array(this.netCosts.length);
    this.trialCosts = this.netCosts.slice();
    this.savedX = cost.x.slice();
    this.savedY = cost.y.slice();
    this.savedNetCosts = this.netCosts.slice();
    this.reach = typicalSizeTracks(cost.problem);
  }

  run(moves: number, temperature: number): void {
    this.temperature = temperature;
    const { random, movable } = this;
    // A move of the frame costs as much as a move of every body.
    const frameShare =
      movable.length === 0 ? 1 : Math.min(0.04, 0.4 / movable.length) * Math.min(1, 60 / movable.length);
    for (let move = 0; move < moves; move++) {
      if (random() < frameShare) {
        this.cut();
        continue;
      }
      const body = movable[randomBelow(random, movable.length)];
      const kind = random();
      if (this.keepsForms) {
        if (kind < 0.7) this.nudge(body);
        else this.dragPair(body);
      } else if (kind < 0.4) this.nudge(body);
      else if (kind < 0.55) this.tryMove(body, this.cost.x[body], this.cost.y[body], this.anyForm(body));
      else if (kind < 0.82) this.attach(body);
      else if (kind < 0.92) this.dragPair(body);
      else this.swap(body, movable[randomBelow(random, movable.length)]);
    }
  }

  private anyForm(body: number): number {
    return randomBelow(this.random, this.cost.table.formCount[body]);
  }

  private step(): number {
    const far = 1 + Math.min(2 * this.reach, 1 + this.temperature) * this.random() * this.random();
    return (this.random() < 0.5 ? -far : far) | 0;
  }

  private nudge(body: number): void {
    const { x, y, form } = this.cost;
    const axes = this.random();
    this.tryMove(body, x[body] + (axes < 0.6 ? this.step() : 0), y[body] + (axes > 0.4 ? this.step() : 0), form[body]);
  }

  /** A pin on the same signal net as one of this body's, or −1. Sets `slot` to the body's own pin. */
  private neighbourPin(body: number, slot: number): number {
    const net = this.cost.problem.bodies[body].nets[slot];
    const pins = this.cost.table.pinsOfNet[net];
    const pin = pins[randomBelow(this.random, pins.length)];
    return net === GROUND || this.cost.table.bodyOfPin[pin] === body ? -1 : pin;
  }

  /** Puts a body just clear of one that it is wired to, with the two pins in line. */
  private attach(body: number): void {
    const { cost, random } = this;
    const { table, boxes } = cost;
    const slot = randomBelow(random, table.pinCount[body]);
    const pin = this.neighbourPin(body, slot);
    if (pin < 0) return;
    const form = this.anyForm(body);
    const row = table.formRow(body, form);
    const spot = row + FORM_PINS + PIN_FIGURES * slot;
    const { outX, outY } = cost;
    const toward =
      outX[pin] === 0 && outY[pin] === 0 ? randomBelow(random, 4) : outX[pin] !== 0 ? 1 - outX[pin] : 2 - outY[pin];
    const other = 4 * table.bodyOfPin[pin];
    const gap = 1 + cost.problem.gap + Math.floor(2 * this.reach * random() * random() * random());
    let x = cost.pinX[pin] - table.forms[spot];
    let y = cost.pinY[pin] - table.forms[spot + 1];
    if (toward === EAST) x = boxes[other + 2] + gap - table.forms[row];
    else if (toward === NORTH) y = boxes[other + 3] + gap - table.forms[row + 1];
    else if (toward === WEST) x = boxes[other] - gap - table.forms[row + 2];
    else y = boxes[other + 1] - gap - table.forms[row + 3];
    this.tryMove(body, x, y, form);
  }

  /** Moves two wired bodies together, which keeps their pins in line. */
  private dragPair(body: number): void {
    const { x, y, form, table } = this.cost;
    const pin = this.neighbourPin(body, randomBelow(this.random, table.pinCount[body]));
    if (pin < 0) return;
    const wired = table.bodyOfPin[pin];
    const other = table.leader[wired] === NONE ? wired : table.leader[wired];
    const step = this.step();
    const dx = this.random() < 0.5 ? step : 0;
    const dy = step - dx;
    const otherDy = other === wired ? dy : dx - step;
    if (other !== body)
      this.tryMove(body, x[body] + dx, y[body] + dy, form[body], other, x[other] + dx, y[other] + otherDy);
  }

  private swap(body: number, other: number): void {
    const { x, y, form } = this.cost;
    if (other === body) this.tryMove(body, x[body], 0 - y[body], this.anyForm(body));
    else
      this.tryMove(
        body,
        x[other],
        y[other],
        this.random() < 0.5 ? form[body] : this.anyForm(body),
        other,
        x[body],
        y[body],
      );
  }

  /** An overlap between two moved bodies counts twice here, before and after alike, which only hastens its end. */
  private localCost(body: number): number {
    if (body < 0) return 0;
    const { cost } = this;
    const follower = cost.table.follower[body];
    const own = cost.penalty * cost.overlap(body, 0) + cost.ownCost(body);
    return follower === NONE ? own : own + cost.penalty * cost.overlap(follower, 0) + cost.ownCost(follower);
  }

  private allowance(): number {
    return this.temperature * EXPONENTIAL[randomBelow(this.random, EXPONENTIAL.length)];
  }

  private tryMove(body: number, x: number, y: number, form: number, other = -1, otherX = 0, otherY = 0): void {
    const { cost, trialNets, trialCosts, netCosts } = this;
    const oldX = cost.x[body];
    const oldY = cost.y[body];
    const oldForm = cost.form[body];
    const oldOtherX = other < 0 ? 0 : cost.x[other];
    const oldOtherY = other < 0 ? 0 : cost.y[other];
    let budget = this.allowance() + this.localCost(body) + this.localCost(other);
    cost.put(body, x, y, form);
    if (other >= 0) cost.put(other, otherX, otherY, cost.form[other]);
    budget -= this.localCost(body) + this.localCost(other);

    let count = 0;
    for (const net of this.netsOf[body]) trialNets[count++] = net;
    if (other >= 0)
      for (const net of this.netsOf[other]) if (!this.netsOf[body].includes(net)) trialNets[count++] = net;
    for (let slot = 0; slot < count; slot++) budget += netCosts[trialNets[slot]];
    for (let slot = 0; slot < count && budget >= 0; slot++) {
      trialCosts[slot] = cost.netCost(trialNets[slot]);
      budget -= trialCosts[slot];
    }
    if (budget >= 0) {
      for (let slot = 0; slot < count; slot++) netCosts[trialNets[slot]] = trialCosts[slot];
      return;
    }
    cost.put(body, oldX, oldY, oldForm);
    if (other >= 0) cost.put(other, oldOtherX, oldOtherY, cost.form[other]);
  }

  /** Inserts or removes one track across the whole frame, or slides everything past a line within it. */
  private cut(): void {
    const { cost, random } = this;
    const { problem, frame, x, y } = cost;
    const { savedX, savedY, savedNetCosts, netCosts } = this;
    const mirrored = problem.symmetric && random() < 0.5;
    const side = mirrored ? NORTH : problem.symmetric ? 2 * randomBelow(random, 2) : randomBelow(random, 4);
    const outward = side === EAST || side === NORTH ? 1 : -1;
    const shift = random() < 0.5 ? 1 : -1;
    const depth = mirrored ? frame[NORTH] : Math.abs(frame[side] - frame[side ^ 2]);
    const line = frame[side] - (random() < 0.3 ? 0 : outward * (1 + randomBelow(random, depth)));
    const moveFrame = (by: number): void => {
      frame[side] += by;
      if (mirrored) frame[SOUTH] -= by;
    };
    const frameShift = random() < 0.8 ? shift : 0;

    let budget = this.allowance() + cost.layoutCost();
    moveFrame(frameShift);
    if (!fitsLimits(problem, frame)) {
      moveFrame(-frameShift);
      return;
    }
    savedX.set(x);
    savedY.set(y);
    savedNetCosts.set(netCosts);
    const coordinates = side & 1 ? y : x;
    for (const body of this.movable) {
      if (mirrored && Math.abs(coordinates[body]) > line) coordinates[body] += coordinates[body] > 0 ? shift : -shift;
      else if (!mirrored && (coordinates[body] - line) * outward > 0) coordinates[body] += shift;
    }
    cost.refresh();
    budget -= cost.layoutCost();
    for (let net = 0; net < netCosts.length; net++) {
      netCosts[net] = cost.netCost(net);
      budget += savedNetCosts[net] - netCosts[net];
    }
    if (budget >= 0) return;
    x.set(savedX);
    y.set(savedY);
    netCosts.set(savedNetCosts);
    moveFrame(-frameShift);
    cost.refresh();
  }
}

function fitsLimits({ limits, maxSpanX, maxSpanY, ringTracks }: PlacementProblem, frame: Int32Array): boolean {
  const spanX = frame[EAST] - frame[WEST];
  const spanY = frame[NORTH] - frame[SOUTH];
  const inside =
    frame[WEST] >= limits.x0 && frame[EAST] <= limits.x1 && frame[SOUTH] >= limits.y0 && frame[NORTH] <= limits.y1;
  return inside && spanX <= maxSpanX && spanY <= maxSpanY && Math.min(spanX, spanY) > 2 * ringTracks;
}
