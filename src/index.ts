// The public API. Everything else may change between releases.

export { type LoadOptions, loadDesign, loadPdk } from './apps/node/load.js';
export { writeBuild } from './apps/node/outputs.js';
export { InputError, IpdError, UnmetError } from './base/errors.js';
export type { Design } from './design/design.js';
export { parseDesign } from './design/parse-design.js';
export { drawCellWithQ as drawCell, registerCell } from './devices/draw-cell.js';
export { type CellGenerator, type CellRequest, withBounds } from './devices/request.js';
export { viaStack } from './devices/via-stack.js';
export { build } from './flow/build.js';
export type { BuildOptions, BuildResult, Progress } from './flow/result.js';
export { conductorsOf } from './layout/conductors.js';
export type { Cell, Layout, PartType, PartValue } from './layout/layout.js';
export { layerOfKind, type Pdk } from './pdk/pdk.js';
export type { Report } from './report/report.js';
export type { Network } from './rf/network.js';
export { parameterAt } from './rf/parameters.js';
