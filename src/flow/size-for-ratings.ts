import { UnmetError } from '../base/errors.js';
import { formatLength, formatQuantity } from '../base/format.js';
import { isDriven, type SchematicStress, schematicStress } from '../circuit/stress.js';
import { type Component, type Design, hasFixedDie, nominalValue } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { storedNm } from '../devices/dimensions.js';
import { conductorRatings, SIZING_MARGIN, useOf } from '../devices/ratings.js';
import { DENSEST, FIXED_DIE_STYLE } from '../floorplan/style.js';
import { snapUp } from '../geometry/shapes.js';
import type { Cell } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import { nominalTargets } from '../place/nominal.js';
import { cellSource } from '../place/part-cells.js';
import { describeExcess } from '../report/ratings.js';

const LEAST_WIDENING = 1.05;
/** Traces are widened to whole multiples of this many grid steps. */
const ROUND_STEPS = 10;

/**
 * The design with a `trace` on each part whose own choice could be too narrow for the schematic's current or heat.
 * Refuses a part that is over a limit which no size cures.
 */
export function sizedForRatings(design: Design, pdk: Pdk): Design {
  if (!isDriven(design)) return design;
  const [densest, usual] = [DENSEST, hasFixedDie(design) ? FIXED_DIE_STYLE : DENSEST].map((style) =>
    cellSource(design, pdk, nominalTargets(design), style),
  );
  const cells = design.components.map((part) => densest.draw(part));
  const { parts } = schematicStress(design, cells);

  const traceFor = (part: Component, narrowest: Cell, stress: SchematicStress['parts'][number]): number => {
    const device = deviceOf(design, part);
    if (!device.dimensions.allowed.includes('trace')) {
      const rating = device.rating?.(pdk, narrowest, stress);
      if (!rating || useOf(rating) <= 1) return 0;
      throw new UnmetError(
        `${describeExcess({ ...rating, part: part.name })} in the schematic: ${rating.remedy}`,
        part.source,
      );
    }
    // Heat goes as the square of the current, and the area that sheds it as the square of the trace.
    const shortfall = (cell: Cell): number => {
      const own = device.rating?.(pdk, cell, stress);
      const uses = conductorRatings(pdk, cell.conductors, stress.currentA).map(useOf);
      return SIZING_MARGIN * Math.max(own ? Math.sqrt(useOf(own)) : 0, ...uses);
    };
    const isFree = part.dimensions.traceNm === undefined && part.cell === undefined && nominalValue(part) !== undefined;
    if (!isFree || shortfall(narrowest) <= 1) return 0;
    let cell = usual.draw(part);
    let traceNm = storedNm(cell.dimensions, 'trace');
    while (shortfall(cell) > 1) {
      traceNm = snapUp(traceNm * Math.max(Math.sqrt(shortfall(cell)), LEAST_WIDENING), ROUND_STEPS * pdk.gridNm);
      try {
        cell = usual.draw({ ...part, dimensions: { ...part.dimensions, traceNm } });
      } catch (error) {
        if (!(error instanceof UnmetError)) throw error;
        const need = `${formatQuantity(stress.currentA, 'A', 3)} needs a trace of ${formatLength(traceNm)} or more`;
        throw new UnmetError(
          `${need} in ${error.reason}. Lower the drive, or share it among several parts`,
          part.source,
        );
      }
    }
    return traceNm;
  };
  const tracesNm = new Map(
    design.components.map((part, index) => [part.name, traceFor(part, cells[index], parts[index])]),
  );
  const components = design.components.map((part) => {
    const images = design.components.filter(
      ({ name }) =>
        name === part.name || design.symmetry.some((pair) => pair.includes(name) && pair.includes(part.name)),
    );
    const traceNm = Math.max(...images.map(({ name }) => tracesNm.get(name) ?? 0));
    const isFixed = images.some(({ dimensions }) => dimensions.traceNm !== undefined);
    return traceNm > 0 && !isFixed ? { ...part, dimensions: { ...part.dimensions, traceNm } } : part;
  });
  return { ...design, components };
}
