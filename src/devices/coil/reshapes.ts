import type { Cell } from '../../layout/layout.js';
import type { Pdk } from '../../pdk/pdk.js';
import type { Reshape } from '../device.js';
import type { CellRequest } from '../request.js';
import { type Candidate, candidateOf, guessModesH, isDrawable, solveShape } from './coil-search.js';
import { onGrid } from './coil-sizing.js';
import { problemOf } from './estimate.js';
import { drawWinding, shapeOfCell } from './winding.js';

const TRACE_TIMES = [0.7, 0.85, 1, 1.12, 1.3, 1.6];
const ASPECT_TIMES = [0.7, 0.85, 1, 1.18, 1.43];
/** A longer coil loses Q fast, and its field reaches further. */
const MOST_ASPECT = 2;

/** By closed forms, the same value with a turn more or less, another trace and another outline. The leads keep their sides. */
export function coilReshapes(pdk: Pdk, request: CellRequest, cell: Cell): Reshape[] {
  const problem = problemOf(pdk, request);
  const { kind, rules, fixed, leastTraceNm } = problem;
  if ((fixed.widthNm ?? fixed.heightNm ?? fixed.minQ ?? fixed.maxAreaNm2) !== undefined) return [];
  const drawn = shapeOfCell(cell);
  const aimsH = guessModesH(problem, drawn);
  const lossOf = ({ q, detuning, roundness = 1 }: Candidate): number =>
    ((1 + 2 * detuning) * (1 + (1 - roundness) ** 2)) / q;
  const drawnLoss = lossOf(candidateOf(problem, drawn, aimsH[0]));
  const choices = (isFixed: unknown, all: number[]): number[] => (isFixed === undefined ? [...new Set(all)] : []);
  const step = kind.type === 'inductor' ? 4 : 2;
  const turns = choices(fixed.turns, [drawn.quarterTurns - step, drawn.quarterTurns + step]).filter(
    (quarters) => quarters >= Math.max(kind.fewestQuarterTurns, 2) && quarters <= kind.mostQuarterTurns,
  );
  const traces = choices(
    fixed.traceNm,
    TRACE_TIMES.map((times) => Math.max(times * drawn.traceNm, leastTraceNm)),
  );
  const drawnAspect = drawn.widthNm / drawn.heightNm;
  const aspects = choices(
    fixed.aspect,
    ASPECT_TIMES.map((times) => times * drawnAspect),
  ).filter((aspect) => Math.max(aspect, 1 / aspect) <= MOST_ASPECT);
  return [...new Set([drawnAspect, ...aspects])].flatMap((aspect) =>
    [drawn.quarterTurns, ...turns].flatMap((quarterTurns) =>
      [...new Set([drawn.traceNm, ...traces])].flatMap((traceNm) => {
        const heightNm = Math.sqrt((drawn.widthNm * drawn.heightNm) / aspect);
        const start = { ...drawn, quarterTurns, traceNm, heightNm, widthNm: aspect * heightNm };
        const shape = solveShape({ ...problem, fixed: { ...fixed, aspect } }, start, aimsH.slice(0, 2), 3e-3);
        if (!shape || !isDrawable(problem, shape)) return [];
        const rough = { ...cell, ...drawWinding(pdk, rules, kind, onGrid(problem, shape), cell.achieved) };
        return { cell: rough, loss: lossOf(candidateOf(problem, shape, aimsH[0])) / drawnLoss };
      }),
    ),
  );
}
