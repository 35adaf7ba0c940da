import { InputError } from '../../base/errors.js';
import { centreFrequencyHz, nominalValue } from '../../design/design.js';
import { deviceOf, devicesOf } from '../../design/devices-of.js';
import { formatPartValue } from '../../design/part-value.js';
import type { DocumentPart, LayoutDocument } from '../../document/document.js';
import { drawLayout } from '../../document/draw-layout.js';
import { processChanges, withRulesOf } from '../../document/process-record.js';
import { resizeInPlace } from '../../document/resize.js';
import { dieStamp, type SavedDesign } from '../../document/saved.js';
import { valueNumbers } from '../../gds/annotations.js';
import { rectHeight, rectWidth } from '../../geometry/shapes.js';
import { type Cell, dieConductors } from '../../layout/layout.js';
import { conductorRects } from '../../layout/rects.js';
import type { Pdk } from '../../pdk/pdk.js';
import { tuningRanges, valuesAgree } from '../../verify/lvs/expectation.js';
import { completed } from './edit-faults.js';
import { withSavedMarks } from './saved-marks.js';
import { type DrawnPart, drawSavedPart, sizedCell } from './saved-parts.js';
import { savedWiring } from './saved-wiring.js';

/** A saved die with its edits carried out. */
export interface Redrawn {
  design: SavedDesign;
  document: LayoutDocument;
  /** By whose rules the shapes are drawn, and by whose figures each part has its drawn value. */
  drawnOn: Pdk;
  isEdited: boolean;
  notes: string[];
}

/** A part is sized to within this of its value. */
const SIZED_WITHIN = 0.01;

/** With `retunes`, the parts take the values that they have on today's process. */
export function redrawSaved(given: SavedDesign, pdk: Pdk, retunes = false): Redrawn {
  const { layout } = given;
  const recorded = layout.process ?? pdk;
  requireSameOutline(given);
  requireSameLayers(given, recorded, pdk);
  const changes = processChanges(recorded, pdk);
  // Nothing but the cells draws a die that is as it was built, so no later router or sizer can change it.
  const isEdited = dieStamp(given) !== layout.stamp;
  const drawing = isEdited || retunes ? processForEdits(given, recorded, pdk) : withRulesOf(recorded, pdk);

  let parts = drawnParts(given, drawing);
  const sizes = retunes || parts.length < given.components.length || parts.some(({ note }) => note);
  const notes = changes.length > 0 ? changeNotes(given, changes, parts, recorded, pdk) : [];
  if (sizes && changes.length > 0) parts = parts.map((part) => onChangedProcess(given, drawing, part));
  const components = given.components.map(
    (component) => parts.find((part) => part.component.name === component.name)?.component ?? component,
  );
  const design = { ...given, components };
  const resized = documentOf(design, drawing, parts);
  const wired = isEdited || parts.some(({ note }) => note) ? completed(resized, design, drawing) : undefined;
  const marked = withSavedMarks(wired?.document ?? resized, design, drawing, isEdited);
  return {
    design,
    document: marked.document,
    drawnOn: changes.length === 0 || !(sizes || isEdited) ? recorded : sizes ? drawing : withRulesOf(drawing, recorded),
    isEdited,
    notes: [
      ...notes,
      ...parts.flatMap(({ note }) => (note ? [`${note}.`] : [])),
      ...(wired?.notes ?? []),
      ...marked.notes,
    ],
  };
}

function requireSameOutline({ die, layout, source }: SavedDesign): void {
  const [widthNm, heightNm] = [rectWidth(layout.die), rectHeight(layout.die)];
  const isOff = (askedNm: number | undefined, drawnNm: number): boolean =>
    Math.abs((askedNm ?? drawnNm) - drawnNm) > 1000;
  if (isOff(die.widthNm, widthNm) || isOff(die.heightNm, heightNm))
    throw new InputError('a saved die keeps its outline, but the design states another', source);
}

function requireSameLayers({ source, pdkSource = source }: SavedDesign, recorded: Pdk, pdk: Pdk): void {
  const moved = Object.entries(recorded.roles).find(([role, layer]) => pdk.roles[role as keyof Pdk['roles']] !== layer);
  if (!moved) return;
  const [role, layer] = moved;
  throw new InputError(
    `the die was drawn on ${recorded.name}, whose ${role} is ${layer}, but that of ${pdk.name} is ` +
      `${pdk.roles[role as keyof Pdk['roles']]}: build the design again for another stack`,
    pdkSource,
  );
}

function drawnParts(design: SavedDesign, pdk: Pdk): DrawnPart[] {
  return design.components.flatMap((component) => {
    const saved = design.layout.parts.find(({ name }) => name === component.name);
    return saved ? [drawSavedPart(design, pdk, component, saved)] : [];
  });
}

/** What is edited follows today's rules, unless those would move a shape of the die. */
function processForEdits(design: SavedDesign, recorded: Pdk, pdk: Pdk): Pdk {
  const earlier = withRulesOf(recorded, pdk);
  if (earlier === pdk) return pdk;
  const document = documentOf(design, earlier, drawnParts(design, earlier));
  const shapesOn = (process: Pdk): string => {
    const drawn = drawLayout(document, process, devicesOf(design));
    const others = [drawn.parts.map(({ cell }) => cell.shapes), drawn.ports.map(({ openings }) => openings)];
    return JSON.stringify([conductorRects(process, dieConductors(drawn)), others]);
  };
  const before = shapesOn(earlier);
  try {
    return shapesOn(pdk) === before ? pdk : earlier;
  } catch {
    // Such as a landing that no longer holds a cut.
    return earlier;
  }
}

function changeNotes(design: SavedDesign, changes: string[], parts: DrawnPart[], recorded: Pdk, pdk: Pdk): string[] {
  const drifted = parts
    .filter(({ cell, target, note }) => !note && !valuesAgree(cell.achieved, target, SIZED_WITHIN))
    .map(
      ({ component, cell, target }) =>
        `${component.name} was drawn for ${[target, cell.achieved].map((value) => formatPartValue(value, deviceOf(design, component))).join(' and is ')}`,
    );
  const name = recorded.name === pdk.name ? pdk.name : `${recorded.name}, now ${pdk.name},`;
  return [
    `The process ${name} has changed since this die was drawn: ${changes.join('; ')}.`,
    ...(drifted.length > 0 ? [`On the changed process, ${drifted.join('; ')}.`] : []),
  ];
}

/** Once one part is sized on today's figures, all are recorded by them. One that may not drift is sized again. */
function onChangedProcess(design: SavedDesign, pdk: Pdk, part: DrawnPart): DrawnPart {
  const { component, cell, target, note } = part;
  if (note || valuesAgree(cell.achieved, target, SIZED_WITHIN / 2)) return part;
  const figures = valueNumbers(cell.achieved);
  if (tuningRanges(component).every(([min, max], at) => figures[at] >= min && figures[at] <= max))
    return { ...part, target: cell.achieved };
  const reason = `${component.name} is redrawn for ${formatPartValue(target, deviceOf(design, component))}, to stay within its limits`;
  return { ...part, cell: sizedCell(design, pdk, component, target, cell), note: reason };
}

/** Where a resized part still fits, its leads stretch. Otherwise its wires are left for the router. */
function documentOf(design: SavedDesign, pdk: Pdk, drawn: DrawnPart[]): LayoutDocument {
  const withCell = ({ component, saved, target }: DrawnPart, cell: Cell): DocumentPart => ({
    name: component.name,
    type: component.type,
    ...(component.options && { options: component.options }),
    dimensions: cell.dimensions,
    ...(component.cell !== undefined && { generated: cell }),
    placement: {
      ...saved.placement,
      ...component.orientation,
      origin: component.at ?? saved.placement.origin,
    },
    nets: saved.netOrder?.map((index) => component.nets[index]) ?? component.nets,
    nominal: nominalValue(component),
    target,
  });
  let document: LayoutDocument = {
    name: design.name,
    die: design.layout.die,
    frequencyHz: centreFrequencyHz(design),
    parts: drawn.map((part) => withCell(part, part.asSaved ?? part.cell)),
    ...savedWiring(design, pdk),
  };
  const cells = drawn.map((part) => part.asSaved ?? part.cell);
  for (const [index, part] of drawn.entries()) {
    if (part.cell === cells[index]) continue;
    cells[index] = part.cell;
    const { document: stretched, blocked } = resizeInPlace(document, pdk, cells, devicesOf(design));
    document = blocked.includes(index) ? { ...stretched, wires: document.wires } : stretched;
  }
  return document;
}
