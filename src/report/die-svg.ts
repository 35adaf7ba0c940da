import type { Container } from '@svgdotjs/svg.js';
import { type Rect, rectArea, rectHeight, rectWidth } from '../geometry/shapes.js';
import type { Layout } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import type { Verdict } from '../verify/verdict.js';
import { drawFaults, drawLabels } from './annotations.js';
import { FIGURE_FONT_PX, figureSvg, PRINT_INKS } from './figure.js';
import { dieLabels, portNameWidthPx, shortened, textWidthPx } from './labels.js';
import { counted } from './numbers.js';
import { dieShapes, faultsOf, finishShapes } from './scene.js';

const WIDEST_PX = 960;
const TALLEST_PX = 680;
const NAME_FONT_PX = 11;
/** The picture grows until the parts' names would cover no more than this share of the core. */
const MOST_NAME_COVER = 0.06;
const LONGEST_LEADER_STEPS = 14;

/** The picture of a die. With a verdict, each fault is framed and numbered as in the report. */
export function dieSvg(layout: Layout, pdk: Pdk, verdict?: Verdict): Promise<string> {
  const { die } = layout;
  const shapes = dieShapes(layout, pdk);
  const faults = verdict ? faultsOf(verdict) : [];
  const millimetres = (lengthNm: number): string => `${Number((lengthNm / 1e6).toFixed(4))} mm`;
  const facts = [
    `${Number((rectArea(die) / 1e12).toPrecision(4))} mm²`,
    counted(layout.parts.length, 'part'),
    `process ${pdk.name}`,
  ];
  if (faults.length > 0) facts.push(`FAILED CHECKS: ${counted(faults.length, 'fault')}`);
  const annotate = (parent: Container, toPx: (rect: Rect) => Rect, room: Rect): void => {
    const labels = dieLabels(layout, shapes, toPx, { fontPx: NAME_FONT_PX, reach: LONGEST_LEADER_STEPS, within: room });
    drawLabels(parent, labels, NAME_FONT_PX, PRINT_INKS);
    drawFaults(parent, faults, toPx, PRINT_INKS);
  };
  return figureSvg(
    {
      title: layout.name,
      subtitle: facts.join(' · '),
      shapes: [...shapes, ...finishShapes(layout, pdk)],
      bounds: die,
      pxPerNm: scaleOf(layout),
      marginPx: Math.ceil(Math.max(22, portNameWidthPx(layout, FIGURE_FONT_PX) + 10)),
      outlined: true,
      formatSide: millimetres,
      annotate,
    },
    pdk,
  );
}

function scaleOf({ die, core, parts }: Layout): number {
  const fitted = Math.min(WIDEST_PX / rectWidth(die), TALLEST_PX / rectHeight(die));
  if (!(rectArea(core) > 0)) return fitted;
  const namesPx2 = parts.reduce(
    (sum, { name }) => sum + (textWidthPx(shortened(name), NAME_FONT_PX) + 4) * (NAME_FONT_PX + 2),
    0,
  );
  const roomy = Math.sqrt(namesPx2 / MOST_NAME_COVER / rectArea(core));
  // A few small parts on a large die have free space about them for their names.
  return Math.max(fitted, Math.min(roomy, fitted * Math.sqrt(parts.length / 10)));
}
