// Cells from the default registry.
import type { Cell } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import { DEVICES } from './registry.js';
import type { CellRequest } from './request.js';

export function drawCell(pdk: Pdk, request: CellRequest, cellName?: string): Cell {
  return DEVICES.size(pdk, request, cellName);
}

export function drawCellWithQ(pdk: Pdk, request: CellRequest, cellName?: string): Cell {
  return DEVICES.sizeWithQ(pdk, request, cellName);
}
