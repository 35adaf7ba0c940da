// What the edits of a saved part ask for, and the cell that results.
import { InputError, IpdError, UnmetError } from '../../base/errors.js';
import * as portable from '../../base/portable-math.js';
import { dimensionsShape } from '../../design/check-design-object.js';
import { type Component, centreFrequencyHz, type Design, type Dimensions, nominalValue } from '../../design/design.js';
import { deviceOf, devicesOf } from '../../design/devices-of.js';
import { formatPartValue } from '../../design/part-value.js';
import { DRAWN_DIGITS, partStamp, type SavedPart } from '../../document/saved.js';
import { valueNumbers } from '../../gds/annotations.js';
import { within } from '../../input/scalars.js';
import type { Cell, PartValue } from '../../layout/layout.js';
import type { Pdk } from '../../pdk/pdk.js';
import { snapSlackNm, valuesAgree } from '../../verify/lvs/expectation.js';
import { checkCell } from '../check-cell.js';

export interface DrawnPart {
  /** With the dimensions that it states brought in line with an edited size. */
  component: Component;
  saved: SavedPart;
  /** As the file gives it. The same as `cell`, unless the part had to be sized. */
  asSaved?: Cell;
  cell: Cell;
  target: PartValue;
  /** What was done to it, if anything. */
  note?: string;
}

const SAME_VALUE = portable.pow(10, 1 - DRAWN_DIGITS);
/** A part with no stamp keeps its drawn value if its dimensions come this near. */
const NEAR_VALUE = 0.01;
/** More of anything that is counted, such as turns or legs, is a slip. */
const MOST_COUNT = 1000;
const LONGEST_UM = 20_000;

/** Of its size, its drawn value and its nominal value, the first that was edited decides. */
export function drawSavedPart(design: Design, pdk: Pdk, component: Component, saved: SavedPart): DrawnPart {
  const { name } = component;
  const device = deviceOf(design, component);
  const [size, drawn, options, ...figures] = partStamp(saved, component)
    .split('-')
    .map((hash, index) => hash !== saved.stamp?.split('-')[index]);
  const nominal = nominalValue(component);
  const wanted = drawn ? (saved.drawn ?? nominal) : withEditedFigures(saved.drawn, nominal, figures);
  const sized = (asSaved?: Cell): DrawnPart => {
    const value = nominal && wanted;
    const cell = sizedCell(design, pdk, component, value, asSaved);
    const target = value ?? cell.achieved;
    return {
      component,
      saved,
      asSaved,
      cell,
      target,
      note: `${name} is redrawn for ${formatPartValue(target, device)}`,
    };
  };
  if (!saved.dimensions || (options && !size)) return sized();

  const cell = cellAsSaved(design, pdk, component, saved);
  const kept = { component, saved, asSaved: cell, cell };
  if (size) {
    const isAsWanted = !saved.stamp && wanted !== undefined && valuesAgree(cell.achieved, wanted, NEAR_VALUE);
    const target = isAsWanted ? wanted : cell.achieved;
    const overruled = saved.stamp && (drawn || figures.includes(true)) ? ', whatever its value says' : '';
    const note = `${name} is drawn at its edited size${overruled}: ${formatPartValue(cell.achieved, device)}`;
    return { ...kept, component: statingSize(component, cell), target, note };
  }
  if (nominal === undefined && drawn && saved.drawn !== undefined)
    throw new InputError(`${name} has no "value", so its size defines it: edit that, not "drawn"`, saved.source);
  if (!saved.generated && !hasDimensions(cell, component.dimensions, snapSlackNm(pdk))) return sized(cell);
  if (nominal === undefined || wanted === undefined) return { ...kept, target: saved.drawn ?? cell.achieved };
  const isAsDrawn = !drawn && saved.drawn !== undefined && valuesAgree(wanted, saved.drawn, SAME_VALUE);
  return isAsDrawn ? { ...kept, target: wanted } : sized(cell);
}

/** A figure of the nominal value that was edited replaces that of the drawn one. The others stay as they were tuned. */
function withEditedFigures(drawn?: PartValue, nominal?: PartValue, edited: boolean[] = []): PartValue | undefined {
  if (!edited.includes(true)) return drawn;
  if (typeof nominal !== 'object' || typeof drawn !== 'object') return nominal;
  const before = valueNumbers(drawn);
  const entries = Object.entries(nominal).map(([slot, figure], at) => [slot, edited[at] ? figure : before[at]]);
  return Object.fromEntries(entries);
}

/** In the style of its earlier cell, if that can reach the value. */
export function sizedCell(design: Design, pdk: Pdk, component: Component, value?: PartValue, like?: Cell): Cell {
  const { name, type, options, dimensions, cell, source } = component;
  const frequencyHz = centreFrequencyHz(design);
  const request = { type, options, value, dimensions, frequencyHz, like, skewH: like?.skewH, isTrim: true };
  try {
    return devicesOf(design).size(pdk, request, cell);
  } catch (error) {
    if (!(error instanceof IpdError)) throw error;
    throw new (error instanceof InputError ? InputError : UnmetError)(`${name}: ${error.reason}`, source);
  }
}

function cellAsSaved(design: Design, pdk: Pdk, component: Component, saved: SavedPart): Cell {
  const { name, type } = component;
  const { generated, dimensions = {}, source } = saved;
  if (generated) {
    within(source, name, () => checkCell('its cell', pdk, component, generated));
    return generated;
  }
  const refuse = (reason: string, Fault: typeof InputError | typeof UnmetError = InputError): never => {
    throw new Fault(`${name}.size: ${reason}`, source);
  };
  const shown = (key: string, figure: number): string =>
    key.endsWith('Um') ? `${key.slice(0, -2)} ${figure} µm` : `${key} ${figure}`;
  for (const [key, figure] of Object.entries(dimensions)) {
    const stated = dimensionsShape.safeParse(key.endsWith('Um') ? { [nmKey(key)]: 1000 * figure } : { [key]: figure });
    if (`${key}Nm` in dimensionsShape.shape) refuse(`"${key}" has no unit: write one, such as ${figure}um`);
    if (!stated.success || !(Math.abs(figure) <= (key.endsWith('Um') ? LONGEST_UM : MOST_COUNT)))
      refuse(`a ${type} cannot have ${shown(key, figure)}`);
  }
  const drawn = (given: Cell['dimensions']): Cell =>
    devicesOf(design).draw(pdk, { type, options: component.options, dimensions: given }, centreFrequencyHz(design));
  let cell: Cell;
  try {
    cell = drawn(dimensions);
  } catch (error) {
    // The cells count on a sizer to give them dimensions that work.
    const cause = error instanceof IpdError ? error.reason : 'one is missing or too small';
    return refuse(`no ${type} can be drawn with these dimensions: ${cause}`, UnmetError);
  }
  for (const [key, figure] of Object.entries(cell.dimensions)) {
    if (!(key in dimensions)) refuse(`"${key.replace(/Um$/, '')}" is missing`);
    if (Math.abs(figure - dimensions[key]) > 1e-6)
      refuse(
        `${shown(key, dimensions[key])} cannot be drawn; the nearest that can is ${shown(key, figure)}`,
        UnmetError,
      );
  }
  // An edit may leave a dimension with nothing to say, as when it undoes a trim.
  const drawsAlike = (key: string): boolean =>
    JSON.stringify(drawn({ ...dimensions, [key]: 2 * dimensions[key] + 1 })) === JSON.stringify(cell);
  const stray = Object.keys(dimensions).find((key) => !(key in cell.dimensions) && drawsAlike(key));
  return stray ? refuse(`a ${type} has no "${stray.replace(/Um$/, '')}"`) : cell;
}

function nmKey(key: string): string {
  return key.replace(/Um$/, 'Nm');
}

/** Those of a cell's dimensions that a design can state. */
function statable({ dimensions }: Cell): [keyof Dimensions, number][] {
  return Object.entries(dimensions)
    .filter(([key]) => nmKey(key) in dimensionsShape.shape)
    .map(([key, figure]) => [nmKey(key) as keyof Dimensions, key.endsWith('Um') ? Math.round(1000 * figure) : figure]);
}

function hasDimensions(cell: Cell, stated: Dimensions, slackNm: number): boolean {
  return statable(cell).every(([key, figure]) => {
    const wanted = stated[key];
    return typeof wanted !== 'number' || Math.abs(wanted - figure) <= (key.endsWith('Nm') ? slackNm : 0);
  });
}

/** A part without a value is defined by all of its dimensions. */
function statingSize(component: Component, cell: Cell): Component {
  const { aspect: _, ...stated } = component.dimensions;
  const hasValue = nominalValue(component) !== undefined;
  const drawn = statable(cell).filter(([key]) => !hasValue || key in stated);
  return { ...component, dimensions: { ...stated, ...Object.fromEntries(drawn) } };
}
