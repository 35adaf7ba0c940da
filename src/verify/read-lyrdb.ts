// KLayout's marker database, as its own DRC and a foundry's decks write it.
import { InputError } from '../base/errors.js';
import { type Affine, applyAffine, composeAffine, IDENTITY } from '../gds/affine.js';
import { pathOutline } from '../gds/path-outline.js';
import { unzipped } from '../gds/unzip.js';
import { type Point, type Polygon, rectBetween, rectCorners } from '../geometry/shapes.js';
import { decodeText } from '../input/text.js';
import { readXml, type XmlElement } from '../input/xml.js';

/** In nm, in the top cell. It has no shapes if the report gives it no place there. */
export interface ReportMarker {
  /** Its texts, figures and tags, and its cell unless that is the top. */
  notes: string[];
  rings: Polygon[];
  lines: Polygon[];
}

export interface MarkerReport {
  /** Empty if the report names none. */
  topCell: string;
  /** Those without markers too. A nested one is named by its whole path. `markers` may hold only the first of `count`. */
  categories: { name: string; description: string; count: number; markers: ReportMarker[] }[];
}

type Refuse = (element: XmlElement, reason: string) => never;

/** Where a cell is in the top cell. `transforms` may hold only the first of `count`. */
interface Placements {
  count: number;
  transforms: Affine[];
}

/** Past this many in all, a category keeps only its first few. */
const MOST_MARKERS = { inAll: 100_000, fewest: 100 };
const MOST_PLACEMENTS = 10_000;
const MOST_DEPTH = 100;
const NUMBER = String.raw`\s*[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?\s*`;
const POINT = new RegExp(`^(${NUMBER}),(${NUMBER})$`);
const TRANSFORM = new RegExp(`^(?:([rm])(${NUMBER})\\s)?(?:\\s*\\*(${NUMBER})\\s)?(.*)$`, 's');
const QUOTED = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const PATH_STEP = new RegExp(`${QUOTED}|[^.]+`, 'gs');
const VALUE = new RegExp(`^(?:\\[#?(${QUOTED}|[^\\]]*)\\]\\s*)?([a-z-]+)\\s*:\\s*(.*)$`, 's');
const LABEL = new RegExp(`^\\((${QUOTED}|[^,]*),\\s*[rm]\\d+\\s([^)]*)\\)`, 's');

/** Reads a `.lyrdb`, gzipped or not. A marker in a subcell comes once for each placement that the report lists. */
export function readMarkerDatabase(bytes: Uint8Array, file: string): MarkerReport {
  const refuse: Refuse = ({ line }, reason) => {
    throw new InputError(reason, { file, line });
  };
  const root = readXml(decodeText(unzipped(bytes, file), file), file);
  if (root.name !== 'report-database')
    refuse(root, `this is no KLayout marker database: it starts with <${root.name}>`);
  const topCell = textOf(root, 'top-cell');
  const categories = new Map<string, MarkerReport['categories'][number]>();
  const categoryAt = (path: string[], description = ''): MarkerReport['categories'][number] => {
    const key = JSON.stringify(path);
    const category = categories.get(key) ?? { name: path.join(' › '), description, count: 0, markers: [] };
    categories.set(key, category);
    return category;
  };
  const declare = (parent: XmlElement, above: string[]): void => {
    for (const category of listed(parent, 'categories')) {
      const path = [...above, textOf(category, 'name')];
      categoryAt(path, textOf(category, 'description'));
      declare(category, path);
    }
  };
  declare(root, []);
  const placementsOf = cellPlacements(root, topCell, refuse);
  let kept = 0;
  for (const item of listed(root, 'items')) {
    const category = categoryAt(textOf(item, 'category').match(PATH_STEP)?.map(unquoted) ?? ['(no category)']);
    const cell = textOf(item, 'cell');
    const { count, transforms } = placementsOf(cell, item);
    const { notes, rings, lines } = markerOf(item, refuse);
    if (count === 0) {
      category.markers.push({
        notes: [...notes, `in cell ${cell}, which the report does not place`],
        rings: [],
        lines: [],
      });
    } else if (transforms[0] !== IDENTITY) notes.push(`in cell ${cell}`);
    category.count += Math.max(count, 1);
    for (const transform of transforms) {
      if (kept++ >= MOST_MARKERS.inAll && category.markers.length >= MOST_MARKERS.fewest) break;
      const place = (points: Polygon): Polygon => points.map((point) => applyAffine(transform, point));
      category.markers.push({ notes, rings: rings.map(place), lines: lines.map(place) });
    }
  }
  return { topCell, categories: [...categories.values()] };
}

function textOf({ children }: XmlElement, name: string): string {
  return children.find((child) => child.name === name)?.text.trim() ?? '';
}

function listed({ children }: XmlElement, name: string): XmlElement[] {
  return children.filter((child) => child.name === name).flatMap((list) => list.children);
}

/** KLayout writes each byte of a letter beyond ASCII in octal. */
function unquoted(text: string): string {
  if (!/^['"]/.test(text)) return text.trim();
  return text.slice(1, -1).replace(/(?:\\[0-7]{3})+|\\(.)/gs, (octal, letter?: string) => {
    if (letter) return 'nrt'.includes(letter) ? ' ' : letter;
    return new TextDecoder().decode(Uint8Array.from(octal.slice(1).split('\\'), (byte) => Number.parseInt(byte, 8)));
  });
}

function cellPlacements(
  root: XmlElement,
  topCell: string,
  refuse: Refuse,
): (name: string, from: XmlElement) => Placements {
  const cells = new Map(
    listed(root, 'cells').map((cell) => [
      [textOf(cell, 'name'), textOf(cell, 'variant')].filter(Boolean).join(':'),
      cell,
    ]),
  );
  const known = new Map<string, Placements>();
  const placementsOf = (name: string, from: XmlElement, depth = 0): Placements => {
    if (depth > MOST_DEPTH) refuse(from, `cell ${name} is placed within itself, or more than ${MOST_DEPTH} deep`);
    const found = known.get(name);
    if (found) return found;
    const cell = cells.get(name);
    const references = cell ? listed(cell, 'references') : [];
    const bare = cell ? textOf(cell, 'name') : name;
    if (bare === topCell || name === '' || (topCell === '' && references.length === 0))
      return { count: 1, transforms: [IDENTITY] };
    const placements: Placements = { count: 0, transforms: [] };
    for (const reference of references) {
      const parent = placementsOf(textOf(reference, 'parent'), reference, depth + 1);
      const local = transformOf(reference, refuse);
      placements.count += parent.count;
      for (const above of parent.transforms.slice(0, MOST_PLACEMENTS - placements.transforms.length))
        placements.transforms.push(composeAffine(above, local));
    }
    known.set(name, placements);
    return placements;
  };
  return placementsOf;
}

/** Such as `r90 *1 100,0`. After `m` comes the angle of the mirror's axis, which is half that of the turn. */
function transformOf(reference: XmlElement, refuse: Refuse): Affine {
  const text = textOf(reference, 'trans');
  const [, kind, angleDeg = '0', magnification = '1', origin] = TRANSFORM.exec(text) as RegExpExecArray;
  const { x: dx, y: dy } = pointOf(origin) ?? refuse(reference, `"${text}" is not a placement such as r90 *1 100,0`);
  const radians = ((kind === 'm' ? 2 : 1) * Number(angleDeg) * Math.PI) / 180;
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)].map((value) => value * Number(magnification));
  return kind === 'm'
    ? { xx: cos, xy: sin, yx: sin, yy: -cos, dx, dy }
    : { xx: cos, xy: -sin, yx: sin, yy: cos, dx, dy };
}

function pointOf(text: string): Point | undefined {
  const [x, y] =
    POINT.exec(text)
      ?.slice(1)
      .map((um) => Number(um) * 1e3) ?? [];
  return Number.isFinite(x + y) ? { x, y } : undefined;
}

function markerOf(item: XmlElement, refuse: Refuse): ReportMarker {
  const notes = [textOf(item, 'tags'), textOf(item, 'comment')].filter(Boolean);
  const [rings, lines]: Polygon[][] = [[], []];
  for (const value of listed(item, 'values')) {
    const [, tag, kind, body = value.text.trim()] = VALUE.exec(value.text.trim()) ?? [];
    const fault = (): never => refuse(value, `"${body.slice(0, 60)}" is no ${kind} as KLayout writes it`);
    const pointsOf = (text: string): Polygon => text.split(';').map((point) => pointOf(point) ?? fault());
    const chains = (): Polygon[] =>
      (body.match(/\([^()]*\)/g) ?? fault()).flatMap((group) =>
        group === '()' ? [] : group.slice(1, -1).split('/').map(pointsOf),
      );
    const pairs = (): Polygon[] => chains().map((points) => (points.length === 2 ? points : fault()));
    if (kind === 'polygon') for (const ring of chains()) rings.push(ring);
    else if (kind === 'box') rings.push(...pairs().map(([from, to]) => rectCorners(rectBetween(from, to))));
    else if (kind === 'edge') lines.push(...pairs());
    else if (kind === 'edge-pair') {
      const [first = fault(), second = fault()] = pairs();
      const [a, b] = [first, second].map(([from, to]) => ({ x: to.x - from.x, y: to.y - from.y }));
      // The ring between the two edges must not cross itself.
      rings.push([...first, ...(a.x * b.x + a.y * b.y > 0 ? second.toReversed() : second)]);
    } else if (kind === 'path') rings.push(...chains().map((points) => outlineOfPath(points, body)));
    else if (kind === 'label') {
      const [, text, at] = LABEL.exec(body) ?? fault();
      notes.push(unquoted(text));
      lines.push(pointsOf(at));
    } else notes.push(`${tag ? `${unquoted(tag)}: ` : ''}${unquoted(body)}`);
  }
  return { notes, rings, lines };
}

function outlineOfPath(points: Polygon, text: string): Polygon {
  const [width, start, end] = ['w', 'bx', 'ex'].map((key) =>
    Math.round(1e3 * Number(new RegExp(`\\b${key}=(${NUMBER})`).exec(text)?.[1] ?? 0)),
  );
  const whole = points.map((point) => applyAffine(IDENTITY, point));
  return pathOutline({ layer: 0, datatype: 0, points: whole, width, pathType: 4, extensions: [start, end] });
}
