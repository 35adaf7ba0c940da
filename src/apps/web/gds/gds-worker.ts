// The worker that draws. It is small, so that the first picture waits for no checker.
import { readGds } from '../../../gds/read.js';
import { type Failure, failureOf } from '../failure.js';
import type { Mark } from './marks.js';
import { type RasterRequest, rasterise } from './raster.js';
import { type Scene, sceneOf } from './scene.js';

export type GdsRequest =
  | { kind: 'read'; bytes: Uint8Array; file: string }
  | { kind: 'marks'; marks: Mark[][] }
  | { kind: 'raster'; request: RasterRequest };

export type GdsReply =
  | { kind: 'read'; scene: Scene }
  | { kind: 'rastered'; bitmap: ImageBitmap; window: RasterRequest['window'] }
  | { kind: 'failed'; failure: Failure };

let scene: Scene = [];
let marks: Mark[][] = [];

function reply(message: GdsReply, ...transfer: Transferable[]): void {
  postMessage(message, { transfer });
}

addEventListener('message', ({ data }: MessageEvent<GdsRequest>) => {
  try {
    if (data.kind === 'marks') marks = data.marks;
    else if (data.kind === 'read') {
      scene = sceneOf(readGds(data.bytes, data.file));
      reply({ kind: 'read', scene });
    } else {
      const bitmap = rasterise(scene, marks, data.request);
      reply({ kind: 'rastered', bitmap, window: data.request.window }, bitmap);
    }
  } catch (error) {
    reply({ kind: 'failed', failure: failureOf(error) });
  }
});
