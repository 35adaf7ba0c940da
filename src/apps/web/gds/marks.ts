// Faults, a deck's markers and differences, in the one form that the page lists and draws.
import { formatPlace } from '../../../base/format.js';
import { layerKey } from '../../../gds/library.js';
import { groupBy } from '../../../geometry/groups.js';
import { type Region, regionArea } from '../../../geometry/polygons.js';
import {
  boundsOfPoints,
  type Point,
  type Polygon,
  type Rect,
  rectCentre,
  rectCorners,
} from '../../../geometry/shapes.js';
import { counted, significant } from '../../../report/numbers.js';
import { type Entry, judged } from '../../../report/table.js';
import type { Comparison } from '../../../verify/diff/diff.js';
import type { MarkerReport } from '../../../verify/read-lyrdb.js';
import type { Verdict } from '../../../verify/verdict.js';

/** In nm. */
export interface Mark {
  text: string;
  /** Absent for a fault that has no place. */
  box?: Rect;
  /** Filled together, by the even-odd rule. */
  rings: Polygon[];
  lines: Polygon[];
}

export interface MarkGroup {
  title: string;
  description?: string;
  /** The name of a colour of the theme. */
  ink: string;
  /** The key of the layer with which these marks are hidden. */
  layer?: number;
  /** Of all, since `marks` may hold only the first. */
  count: number;
  marks: Mark[];
}

/** A verdict in a word or two, for the page's header, and what more there is to say of it. */
export interface Outcome {
  label: string;
  entry: Entry;
  detail?: string;
}

export interface Findings {
  outcomes: Outcome[];
  warnings: string[];
  groups: MarkGroup[];
}

const MOST_DIFFERENCES_LISTED = 20_000;

function markOf(text: string, rings: Polygon[], lines: Polygon[] = []): Mark {
  const points = [...rings, ...lines].flat();
  return { text, box: points.length > 0 ? boundsOfPoints(points) : undefined, rings, lines };
}

function placedMark(text: string, rings: Polygon[], lines: Polygon[] = []): Mark {
  const mark = markOf(text, rings, lines);
  return { ...mark, text: [text, mark.box && `at ${formatPlace(rectCentre(mark.box))}`].filter(Boolean).join(', ') };
}

export function faultGroups({ violations, lvs }: Verdict): MarkGroup[] {
  const faults = [
    ...violations.map(({ layer, rule, message, boxUm }) => {
      const [x0, y0, x1, y1] = boxUm.map((um) => um * 1e3);
      return { title: `DRC ${layer} ${rule}`, mark: markOf(message, [rectCorners({ x0, y0, x1, y1 })]) };
    }),
    ...(lvs?.mismatches ?? []).map(({ kind, message, atUm }) => ({
      title: `LVS ${kind}`,
      mark: markOf(message, [], atUm && [[{ x: atUm[0] * 1e3, y: atUm[1] * 1e3 }]]),
    })),
  ];
  return [...groupBy(faults, ({ title }) => title)].map(([title, own]) => ({
    title,
    ink: 'bad',
    count: own.length,
    marks: own.map(({ mark }) => mark),
  }));
}

/** A report does not say that its deck ran to the end, nor on which file, so an empty one is no pass. */
export function reportFindings({ topCell, categories }: MarkerReport, file: string, topCells: string[]): Findings {
  const groups = categories
    .filter(({ count }) => count > 0)
    .map(({ name, description, count, markers }) => ({
      title: name,
      description,
      ink: 'trace-7',
      count,
      marks: markers.map(({ notes, rings, lines }) => placedMark(notes.join('; '), rings, lines)),
    }));
  const total = groups.reduce((sum, { count }) => sum + count, 0);
  const outcome =
    total > 0
      ? { entry: judged(counted(total, 'marker'), false), detail: `in ${file}` }
      : {
          entry: 'empty',
          detail: `${file} names ${counted(categories.length, 'rule')} and holds no marker. That is no pass: a report does not say whether its deck ran to the end, or on this file.`,
        };
  const isOfOther = topCell !== '' && !topCells.includes(topCell);
  return {
    outcomes: [{ label: 'Report', ...outcome }],
    warnings: isOfOther
      ? [`${file} is of cell ${topCell}, which is no top cell here: its markers may be misplaced.`]
      : [],
    groups,
  };
}

/** For each layer and each file, what only that file covers, the largest first; then the texts. */
export function differenceFindings({ gridNm, layers, texts, warnings }: Comparison, other: string): Findings {
  const inNm = ({ x, y }: Point): Point => ({ x: x * gridNm, y: y * gridNm });
  const areaText = (region: Region): string => `${significant(regionArea(region) * (gridNm / 1e3) ** 2, 6)} µm²`;
  const sides = [
    { side: 'a', onlyIn: 'A', ink: 'trace-1' },
    { side: 'b', onlyIn: 'B', ink: 'trace-0' },
  ] as const;
  const ofShapes = layers.flatMap(({ layer, datatype, name, only }) =>
    sides.map(({ side, onlyIn, ink }) => ({
      title: `${name ?? `${layer}/${datatype}`} only in ${onlyIn}`,
      description: areaText(only[side]),
      ink,
      layer: layerKey({ layer, datatype }),
      count: only[side].length,
      marks: only[side]
        .map((shape) => ({ shape, area: regionArea([shape]) }))
        .sort((first, second) => second.area - first.area)
        .slice(0, MOST_DIFFERENCES_LISTED)
        .map(({ shape }) =>
          placedMark(
            areaText([shape]),
            [shape.outline, ...shape.holes].map((ring) => ring.map(inNm)),
          ),
        ),
    })),
  );
  const ofTexts = sides.map(({ onlyIn, ink }) => {
    const own = texts.filter((text) => text.onlyIn === onlyIn);
    const marks = own.slice(0, MOST_DIFFERENCES_LISTED).map(({ text, at }) => placedMark(text, [], [[inNm(at)]]));
    return { title: `Texts only in ${onlyIn}`, ink, count: own.length, marks };
  });
  const differing = layers.filter(({ regions }) => regions.length > 0).length;
  const entry = differing > 0 ? judged(`differ on ${counted(differing, 'layer')}`, false) : 'the same';
  return {
    outcomes: [{ label: 'Masks', entry, detail: `A is this file, and B is ${other}.` }],
    warnings,
    groups: [...ofShapes, ...ofTexts].filter(({ count }) => count > 0),
  };
}
