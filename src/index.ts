// The public API. Everything else may change between releases.

export { type AsyncBuildOptions, buildAsync } from './apps/node/build-async.js';
export { diffGds } from './apps/node/diff-gds.js';
export {
  build,
  conductorsOf,
  drawCell,
  layerOfKind,
  loadDesign,
  loadLayout,
  loadPdk,
  parameterAt,
  parseDesign,
  registerCell,
  viaStack,
  withBounds,
  writeBuild,
} from './apps/node/library.js';
export type { LoadOptions } from './apps/node/load.js';
export { InputError, IpdError, UnmetError } from './base/errors.js';
export type { Design } from './design/design.js';
export type { CellGenerator, CellRequest } from './devices/request.js';
export type { SavedDesign } from './document/saved.js';
export type { BuildOptions, BuildResult, Progress } from './flow/result.js';
export type { Cell, Layout, PartType, PartValue } from './layout/layout.js';
export type { Pdk } from './pdk/pdk.js';
export type { Report } from './report/report.js';
export type { Network } from './rf/network.js';
export type { GdsDiff } from './verify/diff/diff.js';
