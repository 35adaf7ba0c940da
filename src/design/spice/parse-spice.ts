import { formatQuantity } from '../../base/format.js';
import type { Figure } from '../../devices/device.js';
import { DEVICES } from '../../devices/registry.js';
import { entriesOf, type Tree } from '../../input/tree.js';
import type { Design } from '../design.js';
import { DEFAULT_IMPEDANCE_OHM, type DesignOverrides, designFromTree } from '../parse-design.js';
import { circuitEntries, readComments } from './comments.js';
import { chooseDevice } from './device.js';
import type { Element } from './element.js';
import { type ReadIncluded, readNetlist } from './netlist.js';

/** A design from a SPICE netlist, and what the user should know of how it was read. */
export function parseSpice(
  text: string,
  file: string,
  overrides: DesignOverrides = {},
  readIncluded?: ReadIncluded,
): { design: Design; notes: string[] } {
  const netlist = readNetlist(text, file, readIncluded);
  const { notes } = netlist;
  const comments = readComments(text, file);
  const { settings } = comments;
  const ports = settings.get('ports');
  const bias = entriesOf(settings.get('biasPads'));
  const pins = ports && bias.length > 0 ? { ...ports, content: new Map([...entriesOf(ports), ...bias]) } : ports;
  const device = chooseDevice(netlist, pins, comments.parts);
  const { name, impedanceOhm = DEFAULT_IMPEDANCE_OHM, location } = device;
  const frequency = formatQuantity(naturalFrequencyHz(device.elements), 'Hz', 2);
  if (!settings.has('frequencies') && !overrides.frequenciesHz) {
    const remedy = 'to choose, add a line such as "* ipd frequencies: [2.4GHz]"';
    notes.push(`${file}: it gives no working frequency, so ${frequency} is taken from its values; ${remedy}`);
  }
  const entries = new Map<string, Tree>([
    ['name', { content: name, location }],
    ['frequencies', { content: frequency, location }],
    ['impedance', { content: `${impedanceOhm}ohm`, location }],
    ...settings,
    ...circuitEntries(device, comments, notes),
  ]);
  return {
    design: designFromTree({ content: entries, location: { file } }, overrides, DEVICES, readIncluded),
    notes: [...new Set(notes)],
  };
}

const NATURAL_RANGE_HZ = { least: 1e8, most: 1e10, withoutReactance: 1e9 };

/** Where a typical coil and a typical capacitor have equal reactance; with only one kind, where it is 50 Ω. */
function naturalFrequencyHz(elements: Element[]): number {
  const typical = (quantity: Figure['quantity']): number | undefined => {
    const values = elements.flatMap((element) =>
      element.values.filter((_, index) => DEVICES.of(element).figures[index].quantity === quantity),
    );
    return values.length > 0
      ? Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length)
      : undefined;
  };
  const [inductanceH, capacitanceF] = [typical('inductance'), typical('capacitance')];
  const times = [
    ...(inductanceH ? [inductanceH / DEFAULT_IMPEDANCE_OHM] : []),
    ...(capacitanceF ? [capacitanceF * DEFAULT_IMPEDANCE_OHM] : []),
  ];
  if (times.length === 0) return NATURAL_RANGE_HZ.withoutReactance;
  const frequencyHz = 1 / (2 * Math.PI * Math.sqrt(times[0] * times[times.length - 1]));
  return Math.min(Math.max(frequencyHz, NATURAL_RANGE_HZ.least), NATURAL_RANGE_HZ.most);
}
