import { Groups, groupBy } from '../geometry/groups.js';
import { containsPoint, manhattan, type Point, rectBetween, samePoint } from '../geometry/shapes.js';
import type { DraftWire, Wiring } from './draft.js';
import { areJoined, between, coreFor, isBackVia, type Metal, metalOf, runsAlongX, type Segment } from './metal.js';
import type { Site } from './site.js';

/** The conductors of a die and which of them meet. Routed wires are cut wherever something joins them. */
export class Connectivity {
  readonly metal: Metal[];
  private readonly neighbours = new Map<Metal, Metal[]>();
  private readonly ofNet: Map<string, Metal[]>;

  constructor(
    site: Site,
    private readonly wiring: Wiring,
  ) {
    const whole = [...site.pins, ...site.pads, ...metalOf(site.pdk, wiring)];
    const wholeOfNet = groupBy(whole, ({ net }) => net);
    this.metal = whole.flatMap((metal): Metal[] =>
      metal.kind === 'segment' && metal.role === 'routed'
        ? cutAtJoints(metal, wholeOfNet.get(metal.net) ?? [])
        : [metal],
    );
    this.ofNet = groupBy(this.metal, ({ net }) => net);
    for (const group of this.ofNet.values()) {
      for (const metal of group)
        this.neighbours.set(
          metal,
          group.filter((other) => other !== metal && areJoined(metal, other)),
        );
    }
  }

  neighboursOf(metal: Metal): Metal[] {
    return this.neighbours.get(metal) ?? [];
  }

  /** The joined groups of a net's metal, without those that are only routed wire. The back metal joins its vias. */
  islands(net: string, counts: (metal: Metal) => boolean = () => true): Metal[][] {
    const onFace = this.islandsOnFace(net, counts);
    const grounded = onFace.filter((island) => island.some(isBackVia));
    return grounded.length > 1 ? [grounded.flat(), ...onFace.filter((island) => !grounded.includes(island))] : onFace;
  }

  private islandsOnFace(net: string, counts: (metal: Metal) => boolean): Metal[][] {
    const members = (this.ofNet.get(net) ?? []).filter(counts);
    const groups = new Groups<Metal>();
    for (const metal of members) for (const other of this.neighboursOf(metal).filter(counts)) groups.join(metal, other);
    return groups.partition(members).filter((island) => island.some(({ role }) => role !== 'routed'));
  }

  openNets(): string[] {
    return [...this.ofNet.keys()].filter((net) => this.islands(net).length > 1);
  }

  /** The ends of a segment that nothing joins. */
  freeEnds(segment: Segment, gone: ReadonlySet<Metal> = new Set()): Point[] {
    const others = this.neighboursOf(segment).filter((other) => !gone.has(other));
    return [segment.from, segment.to].filter((end) => !others.some(({ core }) => containsPoint(core, end)));
  }

  /** The routed metal that leads nowhere. */
  stubs(): Set<Metal> {
    const anchored = new Set([...this.ofNet.keys()].flatMap((net) => this.islands(net).flat()));
    const gone = new Set(this.metal.filter((metal) => !anchored.has(metal)));
    const pending = [...anchored];
    for (let metal = pending.pop(); metal; metal = pending.pop()) {
      if (metal.role !== 'routed' || gone.has(metal)) continue;
      const others = this.neighboursOf(metal).filter((other) => !gone.has(other));
      const serves =
        metal.kind === 'segment'
          ? this.freeEnds(metal, gone).length === 0
          : metal.layers.filter((layer) => others.some(({ layers }) => layers.includes(layer))).length >
            (isBackVia(metal) ? 0 : 1);
      if (serves) continue;
      gone.add(metal);
      pending.push(...others);
    }
    return gone;
  }

  /** The wiring less some of its metal. A wire that loses nothing is the same object. */
  without(gone: ReadonlySet<Metal>): Wiring {
    const piecesOf = groupBy(this.metal, ({ owner }): object => owner);
    const isWhole = (owner: object): boolean => (piecesOf.get(owner) ?? []).every((piece) => !gone.has(piece));
    return {
      wires: this.wiring.wires.flatMap((wire) =>
        isWhole(wire) ? [wire] : this.remainsOf(wire, piecesOf.get(wire) as Segment[], gone),
      ),
      vias: this.wiring.vias.filter(isWhole),
    };
  }

  private remainsOf(wire: DraftWire, pieces: Segment[], gone: ReadonlySet<Metal>): DraftWire[] {
    const runs: Segment[][] = [[]];
    for (const piece of pieces) {
      if (gone.has(piece)) runs.push([]);
      else runs[runs.length - 1].push(piece);
    }
    const [before, after] = wire.extensionsNm ?? [0, 0];
    // Where a branch leaves the cut end, the end becomes a corner and is squared off.
    const pastCutNm = (piece: Segment, end: Point): number =>
      cornerExtensionNm(
        piece,
        end,
        this.neighboursOf(piece).filter((other) => !gone.has(other)),
      );
    return runs
      .filter((run) => run.length > 0)
      .map((run) => {
        const [first, last] = [run[0], run[run.length - 1]];
        const bends = run.slice(1).filter((piece, index) => runsAlongX(piece) !== runsAlongX(run[index]));
        return {
          ...wire,
          points: [first.from, ...bends.map(({ from }) => from), last.to],
          extensionsNm: [
            first === pieces[0] ? before : pastCutNm(first, first.from),
            last === pieces[pieces.length - 1] ? after : pastCutNm(last, last.to),
          ],
        };
      });
  }
}

/** Half the width of the widest wire that meets this end of a segment at a right angle and does not run on past it. */
export function cornerExtensionNm(segment: Segment, end: Point, others: readonly Metal[]): number {
  const widthsNm = others.map((other) =>
    other.kind === 'segment' &&
    runsAlongX(other) !== runsAlongX(segment) &&
    areJoined(segment, other) &&
    (samePoint(other.from, end) || samePoint(other.to, end))
      ? other.owner.widthNm
      : 0,
  );
  return Math.max(0, ...widthsNm) / 2;
}

function cutAtJoints(segment: Segment, others: Metal[]): Segment[] {
  const { from, to, core, rect } = segment;
  const clamp = ({ x, y }: Point): Point => ({
    x: Math.min(Math.max(x, core.x0), core.x1),
    y: Math.min(Math.max(y, core.y0), core.y1),
  });
  const joints = others
    .filter((other) => other !== segment && areJoined(segment, other))
    .flatMap((other) => {
      if (other.kind === 'pad') return [clamp(other.at)];
      const { x0, y0, x1, y1 } = between(core, coreFor(other, segment));
      return [
        { x: x0, y: y0 },
        { x: x1, y: y1 },
      ];
    });
  const points = [from, ...joints, to]
    .sort((a, b) => manhattan(from, a) - manhattan(from, b))
    .filter((point, index, all) => index === 0 || !samePoint(point, all[index - 1]));
  const [low, high] = runsAlongX(segment) ? (['x0', 'x1'] as const) : (['y0', 'y1'] as const);
  return points.slice(1).map((end, index) => {
    const piece = rectBetween(points[index], end);
    const edge = (key: typeof low | typeof high): number => (piece[key] === core[key] ? rect[key] : piece[key]);
    return {
      ...segment,
      from: points[index],
      to: end,
      core: piece,
      rect: { ...rect, [low]: edge(low), [high]: edge(high) },
    };
  });
}
