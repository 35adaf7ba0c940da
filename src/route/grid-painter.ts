import { type FloorplanContext, ringTracks } from '../floorplan/context.js';
import { nodeNm, type PlacedDie } from '../floorplan/placed-die.js';
import { blockedNodes, escapeNode } from '../floorplan/tracks.js';
import {
  grow,
  manhattan,
  OUTWARD,
  type Point,
  type Rect,
  rectBetween,
  type Side,
  samePoint,
} from '../geometry/shapes.js';
import { placePoint, placeRect, translation } from '../geometry/transform.js';
import { hasBackGround } from '../pdk/pdk.js';
import { type AccessPoint, nodeAt, type RoutingGrid } from './routing-grid.js';

/** Puts shapes and pins, given in the die's coordinates, onto an empty routing grid. */
export class GridPainter {
  readonly grid: RoutingGrid;

  constructor(
    readonly context: FloorplanContext,
    readonly placed: PlacedDie,
  ) {
    const { x0, y0, x1, y1 } = placed.frameNm;
    const range = grow(
      rectBetween(this.nearest({ x: x0, y: y0 }), this.nearest({ x: x1, y: y1 })),
      -ringTracks(context),
    );
    const [width, height] = [range.x1 - range.x0 + 1, range.y1 - range.y0 + 1];
    const nodes = 2 * width * height;
    const [blocked, extraCost] = [new Uint8Array(nodes), new Float32Array(nodes)];
    const [{ bendTracks }, isNarrow] = [context, context.rules.wireNm < context.rules.laneNm];
    this.grid = {
      range,
      width,
      height,
      blocked,
      extraCost,
      config: context.config.routing,
      bendTracks,
      isNarrow,
      pins: [],
      ringAccess: [],
      groundPads: [],
      hasBackGround: hasBackGround(context.pdk),
    };
  }

  /** The nodes where a wire of this width would come too near a shape. */
  boxOf(rect: Rect, widthNm: number): Rect {
    const { x, y } = this.placed.originNm;
    return blockedNodes(this.context.rules, placeRect(translation({ x: -x, y: -y }), rect), widthNm);
  }

  paint(values: Uint8Array | Float32Array, box: Rect, layers: number[], value: number): void {
    const { range } = this.grid;
    for (const layer of layers) {
      for (let y = Math.max(box.y0, range.y0); y <= Math.min(box.y1, range.y1); y++) {
        for (let x = Math.max(box.x0, range.x0); x <= Math.min(box.x1, range.x1); x++)
          values[nodeAt(this.grid, layer, { x, y })] = value;
      }
    }
  }

  nearest({ x, y }: Point): Point {
    const [{ originNm }, { pitchNm }] = [this.placed, this.context.rules];
    return { x: Math.round((x - originNm.x) / pitchNm), y: Math.round((y - originNm.y) / pitchNm) };
  }

  /** The way from a place inside a blocked box out through one of its sides. */
  exit(at: Point, layer: number, box: Rect, side: Side): AccessPoint {
    const { context, placed, grid } = this;
    const fromOrigin = placePoint(translation({ x: -placed.originNm.x, y: -placed.originNm.y }), at);
    const track = escapeNode(context.rules, box, fromOrigin, side);
    const end = nodeNm(context, placed.originNm, track);
    const alongY = OUTWARD[side].x === 0;
    const turn = alongY ? { x: at.x, y: end.y } : { x: end.x, y: at.y };
    const farther = { x: track.x + Math.sign(turn.x - end.x), y: track.y + Math.sign(turn.y - end.y) };
    const straight = samePoint(turn, end);
    return {
      node: nodeAt(grid, layer, track),
      alongY: alongY === straight,
      length: manhattan(end, at) / context.rules.pitchNm,
      points: straight ? [at, end] : [at, turn, end],
      shadow: straight ? -1 : nodeAt(grid, layer, farther),
    };
  }
}
