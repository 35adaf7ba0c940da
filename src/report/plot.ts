import { escapeXml } from '../base/xml.js';
import { type Axis, type Scale, scaleFor } from './plot-axis.js';

interface PlotPoint {
  x: number;
  y: number;
  /** Written beside a marked point. */
  label?: string;
}

export interface Series {
  /** Series that share a name share one entry of the legend. One with no name has none. */
  name?: string;
  points: PlotPoint[];
  /** An index into the plot's colours and dashes; by default the series' place in its panel. */
  style?: number;
  draw?: 'line' | 'marks' | 'both';
  /** A broad, pale line, on which another of the same colour can be seen. */
  isBroad?: boolean;
}

/** A level that a curve must stay below or above, at one x, from there to `toX`, or with neither all along the axis. */
export interface Limit {
  x?: number;
  toX?: number;
  y: number;
  sense: 'below' | 'above';
}

export interface Panel {
  title?: string;
  x: Axis;
  y: Axis;
  series: Series[];
  limits?: Limit[];
  /** Places on the x axis to mark with a faint line. */
  guides?: number[];
}

export interface Figure {
  title: string;
  rows: Panel[][];
  /** A line of small print under the panels. */
  note?: string;
}

/** The first seven are Okabe and Ito's, which colour-blind readers can tell apart. Dashes do the same in black and white. */
const COLOURS = [
  '#0072b2',
  '#d55e00',
  '#009e73',
  '#cc79a7',
  '#e69f00',
  '#56b4e9',
  '#555555',
  '#7b3fc4',
  '#8c510a',
  '#8fa800',
  '#d7191c',
  '#1b2a80',
];
const DASHES = ['none', 'none', '6 3', 'none', '2 2.5', '8 3 2 3', 'none', '6 3'];
const INK = '#1a1a1a';
const FRAME = { width: 380, height: 230, left: 60, right: 22, top: 28, bottom: 46 };
const PANEL_WIDTH = FRAME.left + FRAME.width + FRAME.right;
const PANEL_HEIGHT = FRAME.top + FRAME.height + FRAME.bottom;
const LINE_HEIGHT = 20;
const CHARACTER_WIDTH = 7;

/** A grid of x-y panels under one title and one legend, as a standalone SVG file. */
export function plotSvg({ title, rows, note }: Figure): string {
  const width = PANEL_WIDTH * Math.max(1, ...rows.map((row) => row.length));
  const legend = legendSvg(rows.flat(), width);
  const top = 36 + legend.height;
  const height = top + PANEL_HEIGHT * rows.length + (note ? LINE_HEIGHT : 0) + 4;
  const panels = rows.flatMap((row, down) =>
    row.map((panel, across) =>
      group(across * PANEL_WIDTH + FRAME.left, top + down * PANEL_HEIGHT + FRAME.top, panelSvg(panel)),
    ),
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"` +
      ` font-family="Helvetica, Arial, sans-serif" font-size="12" fill="${INK}" role="img">`,
    `<title>${escapeXml(title)}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    text(FRAME.left, 24, title, 'font-size="15" font-weight="bold"'),
    group(FRAME.left, 46, legend.parts),
    ...panels,
    ...(note ? [text(FRAME.left, height - 10, note, 'font-size="11" fill="#555"')] : []),
    '</svg>\n',
  ].join('\n');
}

function panelSvg({ title, series, limits = [], guides = [], ...axes }: Panel): string[] {
  const { width, height } = FRAME;
  const points = series.flatMap((one) => one.points);
  const x = scaleFor(
    axes.x,
    points.map((point) => point.x),
    0,
    width,
  );
  const y = scaleFor(
    axes.y,
    [...points, ...limits].map((point) => point.y),
    height,
    0,
  );
  const grid = [
    ...x.ticks.map((tick) => `M${tick.at} 0V${height}`),
    ...y.ticks.map((tick) => `M0 ${tick.at}H${width}`),
  ];
  const shown = ({ x: across, y: up }: PlotPoint): boolean => x.holds(across) && y.holds(up);
  return [
    ...(title ? [text(0, -9, title, 'font-weight="bold"')] : []),
    `<path d="${grid.join('')}" stroke="#e6e6e6" stroke-width="0.7"/>`,
    ...guides
      .filter(x.holds)
      .map((at) => `<path d="M${x.place(at)} 0V${height}" stroke="#999" stroke-dasharray="2 3"/>`),
    // An inner svg clips its content without an id, so several figures can share a page.
    `<svg width="${width}" height="${height}">`,
    ...series.map((one, index) => (one.draw === 'marks' ? '' : curveSvg(one, one.style ?? index, x, y))),
    ...limits.map((limit) => limitAt(limit, x, y)),
    '</svg>',
    `<rect width="${width}" height="${height}" fill="none" stroke="${INK}" stroke-width="0.9"/>`,
    ...series.flatMap(({ points, draw = 'line', style }, index) =>
      draw === 'line'
        ? []
        : points.filter(shown).map((p) => markSvg(x.place(p.x), y.place(p.y), style ?? index, p.label)),
    ),
    ...x.ticks.map((tick) => text(tick.at, height + 16, tick.text, 'text-anchor="middle"')),
    ...y.ticks.map((tick) => text(-6, tick.at + 4, tick.text, 'text-anchor="end"')),
    text(width / 2, height + 34, axes.x.label, 'text-anchor="middle"'),
    text(-height / 2, -42, axes.y.label, 'text-anchor="middle" transform="rotate(-90)"'),
  ];
}

function curveSvg({ points, isBroad }: Series, style: number, x: Scale, y: Scale): string {
  const drawn = points.filter((point) => Number.isFinite(point.x) && Number.isFinite(point.y));
  if (drawn.length === 1) return markSvg(x.place(drawn[0].x), y.place(drawn[0].y), style);
  return `<polyline points="${drawn.map((point) => `${x.place(point.x)},${y.place(point.y)}`).join(' ')}" ${stroke(style, isBroad)}/>`;
}

function stroke(style: number, isBroad = false): string {
  const line = isBroad
    ? 'stroke-width="5" opacity="0.35"'
    : `stroke-width="1.7" stroke-dasharray="${DASHES[style % DASHES.length]}"`;
  return `fill="none" stroke="${COLOURS[style % COLOURS.length]}" ${line} stroke-linejoin="round"`;
}

function markSvg(x: number, y: number, style: number, label?: string): string {
  const mark = `<circle cx="${x}" cy="${y}" r="3.2" fill="${COLOURS[style % COLOURS.length]}" stroke="#fff" stroke-width="0.8"/>`;
  if (!label) return mark;
  const fits = x + 6 + label.length * CHARACTER_WIDTH < FRAME.width;
  return mark + text(x + (fits ? 6 : -6), y - 6, label, `font-size="11" text-anchor="${fits ? 'start' : 'end'}"`);
}

function limitAt(limit: Limit, x: Scale, y: Scale): string {
  if (limit.x === undefined) return limitSvg(0, y.place(limit.y), FRAME.width, limit.sense);
  const from = x.place(limit.x);
  if (limit.toX === undefined) return pointLimitSvg(from, y.place(limit.y), limit.sense);
  return limitSvg(from, y.place(limit.y), Number((x.place(limit.toX) - from).toFixed(1)), limit.sense);
}

/** A triangle with its tip on the limit, and its body where the curve must not go. */
function pointLimitSvg(x: number, y: number, sense: Limit['sense']): string {
  return `<path d="M${x} ${y}l-4 ${sense === 'below' ? -7 : 7}h8z" fill="${INK}"/>`;
}

/** A bar, hatched on the side where the curve must not go. */
function limitSvg(x: number, y: number, length: number, sense: Limit['sense']): string {
  const slant = sense === 'below' ? 'l4-5' : 'l-4 5';
  const hatches = Array.from(
    { length: Math.max(Math.floor(length / 5), 1) },
    (_, index) => `M${(x + (sense === 'below' ? 0 : Math.min(4, length)) + 5 * index).toFixed(1)} ${y}${slant}`,
  );
  return `<g stroke="${INK}"><path d="M${x} ${y}h${length}" stroke-width="1.5"/><path d="${hatches.join('')}" stroke-width="0.7"/></g>`;
}

function legendSvg(panels: Panel[], width: number): { parts: string[]; height: number } {
  const samples = new Map<string, string>();
  for (const [index, { name, style = index, draw = 'line' }] of panels.flatMap((panel) => [
    ...panel.series.entries(),
  ])) {
    if (name === undefined || samples.has(name)) continue;
    const line = draw === 'marks' ? '' : `<path d="M0-4h24" ${stroke(style)}/>`;
    samples.set(name, line + (draw === 'line' ? '' : markSvg(12, -4, style)));
  }
  for (const { x, toX } of panels.flatMap(({ limits = [] }) => limits)) {
    if (x !== undefined && toX === undefined) samples.set('goal', pointLimitSvg(12, 0, 'below'));
    else samples.set('goal over a band', limitSvg(0, -2, 22, 'below'));
  }
  let [x, y] = [0, 0];
  const parts = [...samples].map(([name, sample]) => {
    const length = 46 + name.length * CHARACTER_WIDTH;
    if (x > 0 && x + length > width - FRAME.left) [x, y] = [0, y + LINE_HEIGHT];
    x += length;
    return group(x - length, y, [sample, text(30, 0, name)]);
  });
  return { parts, height: parts.length > 0 ? y + LINE_HEIGHT - 4 : 0 };
}

function group(x: number, y: number, parts: string[]): string {
  return `<g transform="translate(${x} ${y})">\n${parts.filter(Boolean).join('\n')}\n</g>`;
}

function text(x: number, y: number, content: string, attributes = ''): string {
  return `<text x="${Number(x.toFixed(1))}" y="${Number(y.toFixed(1))}" ${attributes}>${escapeXml(content)}</text>`;
}
