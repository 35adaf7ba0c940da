import { grow, manhattan, OUTWARD, type Point, type Rect, type Side, samePoint } from '../geometry/shapes.js';
import { placePoint, placeRect, translation } from '../geometry/transform.js';
import { type Brief, ringTracks } from './brief.js';
import { type Exit, nodeAt, type RoutingField } from './routing-field.js';
import { nodeNm, type Site } from './site.js';
import { blockedNodes, escapeNode } from './tracks.js';

/** Puts shapes and pins, given in the die's coordinates, onto an empty routing field. */
export class FieldPainter {
  readonly field: RoutingField;

  constructor(
    readonly brief: Brief,
    readonly site: Site,
  ) {
    const range = grow(site.frame, -ringTracks(brief));
    const [width, height] = [range.x1 - range.x0 + 1, range.y1 - range.y0 + 1];
    const nodes = 2 * width * height;
    const [blocked, toll] = [new Uint8Array(nodes), new Float32Array(nodes)];
    const [{ bendTracks }, isNarrow] = [brief, brief.rules.wireNm < brief.rules.laneNm];
    this.field = { range, width, height, blocked, toll, bendTracks, isNarrow, pins: [], ringExits: [] };
  }

  /** The nodes where a wire of this width would come too near a shape. */
  boxOf(rect: Rect, widthNm: number): Rect {
    const { x, y } = this.site.originNm;
    return blockedNodes(this.brief.rules, placeRect(translation({ x: -x, y: -y }), rect), widthNm);
  }

  paint(values: Uint8Array | Float32Array, box: Rect, layers: number[], value: number): void {
    const { range } = this.field;
    for (const layer of layers) {
      for (let y = Math.max(box.y0, range.y0); y <= Math.min(box.y1, range.y1); y++) {
        for (let x = Math.max(box.x0, range.x0); x <= Math.min(box.x1, range.x1); x++)
          values[nodeAt(this.field, layer, { x, y })] = value;
      }
    }
  }

  nearest({ x, y }: Point): Point {
    const [{ originNm }, { pitchNm }] = [this.site, this.brief.rules];
    return { x: Math.round((x - originNm.x) / pitchNm), y: Math.round((y - originNm.y) / pitchNm) };
  }

  /** The way from a place inside a blocked box out through one of its sides. */
  exit(at: Point, layer: number, box: Rect, side: Side): Exit {
    const { brief, site, field } = this;
    const fromOrigin = placePoint(translation({ x: -site.originNm.x, y: -site.originNm.y }), at);
    const track = escapeNode(brief.rules, box, fromOrigin, side);
    const end = nodeNm(brief, site.originNm, track);
    const alongY = OUTWARD[side].x === 0;
    const turn = alongY ? { x: at.x, y: end.y } : { x: end.x, y: at.y };
    const farther = { x: track.x + Math.sign(turn.x - end.x), y: track.y + Math.sign(turn.y - end.y) };
    const straight = samePoint(turn, end);
    return {
      node: nodeAt(field, layer, track),
      alongY: alongY === straight,
      length: manhattan(end, at) / brief.rules.pitchNm,
      points: straight ? [at, end] : [at, turn, end],
      shadow: straight ? -1 : nodeAt(field, layer, farther),
    };
  }
}
