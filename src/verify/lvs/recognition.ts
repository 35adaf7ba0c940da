import { type Component, type Design, nominalValue } from '../../design/design.js';
import { deviceOf } from '../../design/devices-of.js';
import { GROUND_LABEL, type ValueRecord } from '../../gds/annotations.js';
import { legalCellName } from '../../gds/cell-names.js';
import { rectArea } from '../../geometry/shapes.js';
import type { Die } from '../dies.js';
import { recordApplies, valuesAgree } from './expectation.js';
import type { Device, DrawnNetlist } from './netlist.js';
import { windingReadings } from './readings.js';

export interface ExtractedDie extends Die, DrawnNetlist {
  records: Map<string, ValueRecord>;
}

/** How far a part may be from the value of one of the design's, and still be taken for it. */
const NAMELESS_TOLERANCE = 0.05;
/** Likewise, if it bears that part's name: tuning may have moved it. */
const NAMED_TOLERANCE = 0.35;

/**
 * The dies that are recognisably the design's. Each is judged alone, by the best evidence that it still bears, so that
 * a damaged copy is never passed over in favour of a sound one. If there is none, those with most of the design's names.
 */
export function diesOfDesign(
  design: Design,
  dies: ExtractedDie[],
  measure: (device: Device) => Device,
): ExtractedDie[] {
  if (dies.length === 1) return dies;
  const isNameInUse = dies.some(({ record }) => record.design === design.name);
  const byTexts = new Map(dies.map((die) => [die, judgeByTexts(design, die, isNameInUse)]));
  const known = dies.filter((die) => byTexts.get(die));
  const recognised = dies.filter((die) => byTexts.get(die) ?? hasPartsOf(design, die, known, measure));
  if (recognised.length > 0) return recognised;
  const scores = dies.map((die) => namesShared(design, die));
  const best = Math.max(...scores);
  return dies.filter((_, index) => scores[index] === best);
}

/** Undefined when the texts that a build leaves are gone. Where no die bears the design's name, it was renamed. */
function judgeByTexts({ name, components }: Design, die: ExtractedDie, isNameInUse: boolean): boolean | undefined {
  const { record, records } = die;
  const fitting = countPairs(components, [...records.values()], (part, it) =>
    nominalValue(part) === undefined ? it.nominal === undefined && it.part === part.name : recordApplies(part, it),
  );
  if (record.design === name) return records.size === 0 || fitting > 0;
  if (record.design !== undefined) return !isNameInUse && records.size === fitting && 2 * fitting > components.length;
  return records.size === 0 ? undefined : 2 * fitting > records.size;
}

function hasPartsOf(
  design: Design,
  die: ExtractedDie,
  known: ExtractedDie[],
  measure: (device: Device) => Device,
): boolean {
  const { components, ports } = design;
  const { devices, labels, bounds } = die;
  const signals = labels.filter(({ text }) => text !== GROUND_LABEL);
  const hasItsPorts = signals.length > 0 && signals.every(({ text }) => ports.some(({ name }) => name === text));
  if (devices.length === 0) return hasItsPorts && known.some((other) => rectArea(other.bounds) === rectArea(bounds));
  const isLike = (part: Component, device: Device): boolean => {
    const definition = deviceOf(design, part);
    if (device.kind !== definition.structure) return false;
    const isNamed = device.names.includes(part.name);
    const readings = device.coil ? windingReadings(measure(device), definition) : [device];
    const values = readings.map(({ value }) => value).filter((it) => it !== undefined);
    const wanted = [nominalValue(part), ...known.map(({ records }) => records.get(part.name)?.target)].filter(
      (it) => it !== undefined,
    );
    if (values.length === 0 || wanted.length === 0) return isNamed;
    return wanted.some((it) =>
      values.some((value) => valuesAgree(value, it, isNamed ? NAMED_TOLERANCE : NAMELESS_TOLERANCE)),
    );
  };
  const alike = countPairs(components, devices, isLike);
  return 2 * alike > Math.max(components.length, devices.length) || (hasItsPorts && 2 * alike > devices.length);
}

function namesShared({ name, components, ports }: Design, { devices, labels, masks, record }: ExtractedDie): number {
  return (
    components.filter((part) => devices.some((device) => device.names.includes(part.name))).length +
    ports.filter((port) => labels.some((label) => label.text === port.name)).length +
    (record.design === name ? 1 : 0) +
    (masks.top.name === legalCellName(name) ? 1 : 0)
  );
}

/** Each item is used once. */
function countPairs<Item>(parts: Component[], items: Item[], fits: (part: Component, item: Item) => boolean): number {
  const left = [...items];
  return parts.filter((part) => {
    const index = left.findIndex((item) => fits(part, item));
    return index >= 0 && left.splice(index, 1);
  }).length;
}
