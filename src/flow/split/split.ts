import { IpdError, UnmetError } from '../../base/errors.js';
import type { DocumentMark } from '../../document/document.js';
import { textPixels } from '../../document/font.js';
import { withRulesOf } from '../../document/process-record.js';
import type { SavedDesign } from '../../document/saved.js';
import { placeMark } from '../../finish/lettering.js';
import { makePanel, type Panel } from '../../finish/panel.js';
import { fingerprintKey, parseDieRecord } from '../../gds/fingerprint.js';
import { topCells } from '../../gds/hierarchy.js';
import type { GdsLibrary } from '../../gds/library.js';
import { readGds } from '../../gds/read.js';
import { writeGds } from '../../gds/write.js';
import { boundsOfRects, rectWidth } from '../../geometry/shapes.js';
import type { Layout } from '../../layout/layout.js';
import { companionName } from '../../pdk/finishing.js';
import type { Pdk } from '../../pdk/pdk.js';
import { checkGds } from '../../verify/check.js';
import { build } from '../build.js';
import type { BuildResult, Progress } from '../result.js';
import { parseFactors, type Variant, variantsOf } from './variants.js';

export interface SplitOptions {
  /** Such as `C3=-4%,0,4%`. */
  vary: string[];
  scribeNm: number;
  draft?: boolean;
  onProgress?: (progress: Progress) => void;
}

export interface Split {
  /** The names that are varied, and the parts behind each. */
  factors: { name: string; parts: string[] }[];
  variants: (Omit<Variant, 'design'> & { result: Checked })[];
  /** The layers that are not the same in all variants. */
  differingLayers: string[];
  panel: Panel;
  gds: Uint8Array;
}

type Checked = BuildResult & { saved: SavedDesign };

/** Dies that differ in the varied parts and a mark alone, and a panel of them. Goals are reported, not enforced. */
export function split(saved: SavedDesign, pdk: Pdk, { vary, scribeNm, draft, onProgress }: SplitOptions): Split {
  const factors = parseFactors(vary, saved);
  const base = checked('The saved die', saved, pdk, 'draft');
  const asked = variantsOf(base.saved, factors);
  const describe = ({ mark, levels }: Variant): string =>
    `Variant ${mark} (${levels.map((level, at) => `${factors[at].name}=${level}`).join(', ')})`;
  const unmarked = asked.map((variant) => checked(describe(variant), variant.design, pdk, 'draft'));
  const mark = commonMark(asked, unmarked, pdk);
  const variants = asked.map((variant, count) => {
    onProgress?.({ message: describe(variant), fraction: count / asked.length });
    const { saved: design, report } = unmarked[count];
    const result = checked(describe(variant), withMark(design, mark, variant.mark), pdk, draft ? 'draft' : 'extracted');
    result.report.warnings = [...new Set([...base.report.warnings, ...report.warnings, ...result.report.warnings])];
    return { mark: variant.mark, levels: variant.levels, result };
  });

  const libraries = variants.map(({ mark: text, result }) => renamed(readGds(result.gds, text), text));
  const panel = makePanel(libraries, pdk, { name: `${saved.name}_split`, scribeNm });
  const gds = writeGds(panel.library);
  const [violation] = checkGds(readGds(gds, `${saved.name}.split.gds`), pdk).violations;
  if (violation) throw new UnmetError(`the panel breaks a rule that its dies keep: ${violation.message}`);
  return {
    factors: factors.map(({ name, varied }) => ({ name, parts: [...new Set(varied.map(({ part }) => part))] })),
    variants,
    differingLayers: differingLayers(
      variants.map(({ result }) => result),
      pdk,
    ),
    panel,
    gds,
  };
}

function checked(subject: string, design: SavedDesign, pdk: Pdk, stage: 'draft' | 'extracted'): Checked {
  let result: BuildResult;
  try {
    result = build(design, pdk, { stage });
  } catch (error) {
    if (error instanceof UnmetError) throw new UnmetError(`${subject}: ${error.reason}`, error.location);
    throw error;
  }
  const { violations, lvs } = result.report.checks;
  const [fault] = [...violations, ...(lvs?.mismatches ?? [])];
  if (fault) throw new UnmetError(`${subject} fails its checks: ${fault.message}`, design.source);
  return result as Checked;
}

function withMark(design: SavedDesign, mark: DocumentMark, text: string): SavedDesign {
  return { ...design, layout: { ...design.layout, marks: [...design.layout.marks, { ...mark, lines: [text] }] } };
}

/** One place that is free in every variant. It is on a metal that differs anyway, if one does, and so costs no mask. */
function commonMark(variants: Variant[], dies: Checked[], pdk: Pdk): DocumentMark {
  const [{ layout: first, saved }] = dies;
  const drawing = withRulesOf(saved.layout.process ?? pdk, pdk);
  const all: Layout = {
    ...first,
    parts: dies.flatMap(({ layout }) => layout.parts),
    wiring: [...new Map(dies.flatMap(({ layout }) => layout.wiring).map((net) => [JSON.stringify(net), net])).values()],
    lettering: dies.flatMap(({ layout }) => layout.lettering),
  };
  const widthOf = ({ mark }: Variant): number => rectWidth(boundsOfRects(textPixels([mark])));
  const [{ mark: widest }] = variants.toSorted((a, b) => widthOf(b) - widthOf(a));
  const differing = differingLayers(dies, pdk);
  const metals = pdk.layers.filter(({ kind, name }) => kind === 'metal' && differing.includes(name)).toReversed();
  const passes = (mark: DocumentMark): boolean => {
    try {
      return build(withMark(saved, mark, widest), pdk, { stage: 'draft' }).report.status === 'ok';
    } catch (error) {
      if (error instanceof IpdError) return false;
      throw error;
    }
  };
  // A process may not allow its top plate's metal outside a capacitor.
  for (const layer of new Set([...metals.map(({ name }) => name), pdk.roles.coil, pdk.roles.underpass])) {
    const mark = placeMark(all, drawing, [widest], layer);
    if (mark && passes(mark)) return mark;
  }
  throw new UnmetError(`the die has no room for a mark such as ${widest}`, saved.source);
}

function differingLayers(dies: BuildResult[], pdk: Pdk): string[] {
  const prints = dies.map(({ gds }) => parseDieRecord(topCells(readGds(gds, 'variant'))[0].texts).fingerprint);
  // A layer's fill and slits are on its mask as well.
  const finishOn = (name: string, { finish }: Layout): string =>
    JSON.stringify([
      finish?.fill.find(({ layer }) => layer === name),
      finish?.shapes.filter(({ layer }) => layer === companionName(name, 'slit')),
    ]);
  return pdk.layers
    .map(({ name }) => name)
    .filter(
      (name) =>
        new Set(dies.map(({ layout }, at) => prints[at]?.get(fingerprintKey(name)) + finishOn(name, layout))).size > 1,
    );
}

function renamed(library: GdsLibrary, mark: string): GdsLibrary {
  const [top] = topCells(library);
  const name = `${top.name.slice(0, 31 - mark.length)}_${mark}`;
  return { ...library, cells: library.cells.map((cell) => (cell === top ? { ...cell, name } : cell)) };
}
