import { GROUND_NET } from '../design/design.js';
import { rectCentre, rectWidth } from '../geometry/shapes.js';
import { BACK_METAL, hasBackGround } from '../pdk/pdk.js';
import { backViasNear, isLooseBackVia } from './add-back-via.js';
import { connect, isLegal, type Route, wiringOf } from './connect.js';
import { Connectivity } from './connectivity.js';
import type { Wiring } from './draft.js';
import type { GroundReturn } from './ground-returns.js';
import { areJoined, isBackVia, type Metal, metalOf, type Pin } from './metal.js';
import type { Site } from './site.js';

export interface Joined {
  wiring: Wiring;
  /** How many of the ground returns found no way. */
  lostReturns: number;
}

/** A group of metal that no wire could join to the rest of its net. */
export interface Unrouted {
  net: string;
  island: Metal[];
  rest: Metal[];
}

/** Each net's image about the die's east-west axis, where it has one. */
export type NetImages = ReadonlyMap<string, string>;

const MOST_ORDERS = 5;

export function isUnrouted(outcome: Joined | Unrouted): outcome is Unrouted {
  return 'island' in outcome;
}

/** Adds wires until every net is in one piece. Signals go before ground, and a net that finds no way goes first next time. */
export function joinNets(site: Site, wiring: Wiring, images: NetImages, returns: GroundReturn[]): Joined | Unrouted {
  let order = [...new Connectivity(site, wiring).openNets().filter((net) => net !== GROUND_NET), GROUND_NET];
  for (let tried = 1; ; tried++) {
    const outcome = new Pass(site, wiring, images, order).run(returns);
    if (!isUnrouted(outcome) || outcome.net === order[0] || tried === MOST_ORDERS) return outcome;
    order = [outcome.net, ...order.filter((net) => net !== outcome.net)];
  }
}

/** The nets in one order. */
class Pass {
  private graph: Connectivity;
  private readonly routes: Route[] = [];

  constructor(
    private readonly site: Site,
    private wiring: Wiring,
    private readonly images: NetImages,
    private readonly nets: string[],
  ) {
    this.graph = new Connectivity(site, wiring);
  }

  run(returns: GroundReturn[]): Joined | Unrouted {
    // They are wanted but not needed, so they take no room from a net that is still to come.
    let pending = returns;
    for (const net of this.nets) {
      if (net === GROUND_NET && net === this.nets.at(-1))
        pending = pending.filter(({ from, to, limitNm }) => !this.add(this.find(net, from, to, limitNm)));
      const unrouted = this.join(net);
      if (unrouted) return unrouted;
    }
    return { wiring: this.wiring, lostReturns: pending.length };
  }

  private join(net: string): Unrouted | undefined {
    const hasPad = (island: Metal[]): boolean =>
      island.some((metal) =>
        net === GROUND_NET && hasBackGround(this.site.pdk) ? isBackVia(metal) : metal.kind === 'pad',
      );
    for (;;) {
      const [island, ...others] = this.graph
        .islands(net)
        .sort((a, b) => Number(hasPad(a)) - Number(hasPad(b)) || a.length - b.length);
      if (others.length === 0) return undefined;
      // Ground is taken to the pads' metal where it can be, and not from part to part.
      const rest = others.flat();
      const best = net === GROUND_NET ? others.filter(hasPad).flat() : rest;
      if (net === GROUND_NET && hasBackGround(this.site.pdk) && this.groundNearby(island, rest)) continue;
      const route =
        (best.length > 0 ? this.find(net, island, best) : undefined) ??
        (best.length < rest.length ? this.find(net, island, rest) : undefined);
      if (!route || !this.joins(route, island, rest)) return { net, island, rest };
      this.add(route);
    }
  }

  /** Joins an island to a via that the user has placed for it, or to a new one if that is much nearer than any other. */
  private groundNearby(island: Metal[], rest: Metal[]): boolean {
    const { site, graph, wiring } = this;
    if (island.some(isBackVia)) return false;
    const placed = rest.filter((metal) => metal.role === 'hand' && isLooseBackVia(graph, metal));
    if (placed.length > 0 && this.add(this.find(GROUND_NET, island, placed))) return true;
    const images = wiring.vias.flatMap(({ bottom, at }) =>
      bottom === BACK_METAL && this.images.size > 0 ? [{ x: at.x, y: site.die.y1 - at.y }] : [],
    );
    for (const landing of backViasNear(site, island, graph.metal, images)) {
      const metal = [...graph.metal, landing];
      const route = this.find(GROUND_NET, island, [landing], undefined, metal);
      if (!route) continue;
      const shared = this.find(GROUND_NET, island, rest, route.costNm + rectWidth(landing.rect));
      if (!shared) this.wiring = { ...wiring, vias: [...wiring.vias, landing.owner] };
      return this.add(shared ?? route);
    }
    return false;
  }

  /** The image of an earlier route is preferred, so that a symmetric edit gives symmetric wires. */
  private find(net: string, from: Metal[], to: Metal[], limitNm?: number, metal = this.graph.metal): Route | undefined {
    const { site, graph } = this;
    const axisNm = rectCentre(site.die).y;
    const image = this.routes
      .filter((earlier) => this.images.get(earlier.net) === net)
      .map((earlier) => ({
        ...earlier,
        net,
        waypoints: earlier.waypoints.map(({ at, level }) => ({ at: { x: at.x, y: 2 * axisNm - at.y }, level })),
      }))
      .find((route) => this.joins(route, from, to) && isLegal(site, route, metal));
    const isWaiting = (pin: Pin): boolean =>
      pin.net !== net && graph.neighboursOf(pin).length === 0 && graph.islands(pin.net).length > 1;
    return image ?? connect(site, { net, from, to, metal, waiting: site.pins.filter(isWaiting), limitNm });
  }

  private joins(route: Route, from: Metal[], to: Metal[]): boolean {
    const added = metalOf(this.site.pdk, wiringOf(this.site, route, []));
    return [from, to].every((ends) => ends.some((metal) => added.some((piece) => areJoined(metal, piece))));
  }

  private add(route: Route | undefined): boolean {
    if (!route) return false;
    const { wires, vias } = wiringOf(this.site, route, this.graph.metal);
    this.routes.push(route);
    this.wiring = { wires: [...this.wiring.wires, ...wires], vias: [...this.wiring.vias, ...vias] };
    this.graph = new Connectivity(this.site, this.wiring);
    return true;
  }
}
