// The public API. Everything else may change between releases.

export { InputError, IpdError, UnmetError } from './base/errors.js';
export { drawCell, registerCell } from './cells/draw-cell.js';
export { type CellGenerator, type CellRequest, withBounds } from './cells/request.js';
export { viaStack } from './cells/via-stack.js';
export type { Network } from './circuit/network.js';
export { parameterAt } from './circuit/parameters.js';
export type { Design } from './design/design.js';
export { parseDesign } from './design/parse-design.js';
export { build } from './flow/build.js';
export type { BuildOptions, BuildResult, Progress } from './flow/result.js';
export { conductorsOf } from './layout/conductors.js';
export type { Cell, Layout, PartType, PartValue } from './layout/layout.js';
export { type LoadOptions, loadDesign, loadPdk } from './node/load.js';
export { writeBuild } from './node/outputs.js';
export { layerOfKind, type Pdk } from './pdk/pdk.js';
export type { Report } from './report/report.js';
