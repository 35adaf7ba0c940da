// The public API. Everything else may change between releases.

export { InputError, IpdError, UnmetError } from './base/errors.js';
export { drawCell, registerCell } from './cells/draw-cell.js';
export type { CellGenerator, CellRequest } from './cells/request.js';
export type { Network } from './circuit/network.js';
export type { Design } from './design/design.js';
export { parseDesign } from './design/parse-design.js';
export { build } from './flow/build.js';
export type { BuildOptions, BuildResult, Progress } from './flow/result.js';
export type { Cell, Layout, PartType, PartValue } from './layout/layout.js';
export { loadDesign, loadPdk } from './node/load.js';
export { writeBuild } from './node/outputs.js';
export type { Pdk } from './pdk/pdk.js';
export type { Report } from './report/report.js';
