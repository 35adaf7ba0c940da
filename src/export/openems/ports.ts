import type { Probe } from '../../finish/probes.js';
import { nearestLine } from './mesh-lines.js';
import { type Box, MeshTooCoarse, type ModelPort } from './model.js';
import { ACROSS } from './raster.js';
import type { MeshedLevel } from './sheets.js';

/** A sheet over each gap beside the signal pad, on the metal's top face. */
export function portOf({ signal, along, widthNm, pitchNm }: Probe, { raster, zTopNm }: MeshedLevel): ModelPort {
  const [lines, across] = [raster.grid[along], raster.grid[ACROSS[along]]];
  const [first, last] = [-1, 1].map((sign) => nearestLine(across, signal.at[ACROSS[along]] + (sign * widthNm) / 2));
  const rows = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const spans = (step: number): boolean =>
    rows.every((row) => raster.beside(along, row, step).some((metal) => metal > 0));
  const gaps = [-1, 1].map((sign): Box => {
    const limit = nearestLine(lines, signal.at[along] + sign * pitchNm);
    const walk = (from: number, overMetal: boolean): number => {
      let line = from;
      while (line !== limit && spans(sign > 0 ? line : line - 1) === overMetal) line += sign;
      return line;
    };
    const onSignal = walk(nearestLine(lines, signal.at[along]), true);
    const onGround = walk(onSignal, false);
    if (onGround === onSignal) throw new MeshTooCoarse(`the gap beside pad ${signal.text}`);
    return along === 'x'
      ? [lines[onGround], across[first], zTopNm, lines[onSignal], across[last], zTopNm]
      : [across[first], lines[onGround], zTopNm, across[last], lines[onSignal], zTopNm];
  });
  return { name: signal.text, along, gaps };
}
