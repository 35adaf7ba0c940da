import { boundsOfRects } from '../geometry/shapes.js';
import { placeRect, translation } from '../geometry/transform.js';
import type { LayerRect } from '../layout/layout.js';
import type { DocumentMark } from './document.js';
import { textPixels } from './font.js';

export function markRects({ lines, layer, strokeNm, at, quarterTurns }: DocumentMark): LayerRect[] {
  const turn = { origin: { x: 0, y: 0 }, mirrored: false, quarterTurns };
  const turned = textPixels(lines).map(({ x0, y0, x1, y1 }) =>
    placeRect(turn, { x0: x0 * strokeNm, y0: y0 * strokeNm, x1: x1 * strokeNm, y1: y1 * strokeNm }),
  );
  const bounds = boundsOfRects(turned);
  const move = translation({ x: at.x - bounds.x0, y: at.y - bounds.y0 });
  return turned.map((rect) => ({ layer, rect: placeRect(move, rect) }));
}
