import { formatQuantity } from '../base/format.js';
import type { Divider } from './divider.js';

/** Wiring and ground add loss of their own: this share of the coils' loss, and this much besides. */
const WIRING_LOSS = { share: 0.6, db: 0.25 };
const MATCH_GOAL_DB = -20;
const SPLIT_DB = -10 * Math.log10(2);

const MEANINGS: Readonly<Record<string, string>> = {
  Lx: 'line 1: each of its two coils',
  Cx1: 'line 1: at each end',
  Cx2: 'line 1: in the middle',
  LR: 'line 2: its coil',
  CR: 'line 2: at each end',
  Lcom_even: 'common inductor: L + M',
  Lcom_odd: 'common inductor: L - M',
  Rm: 'load: twice the port impedance',
  Cm1: 'load: in series with the tank',
  Cm2: 'load: the tank',
  Lm: 'load: the tank',
  L: 'each arm',
  Cin: 'both arms, at the input',
  Cout: 'each arm, at its output',
  R: 'twice the port impedance',
};

const DUAL_BAND_PARTS = `  # Line 1, one for each arm
${bothArms(`  C1@: { type: capacitor, value: Cx1, nets: [in, gnd] }
  L1@: { type: inductor, value: Lx, nets: [in, mid_@] }
  C2@: { type: capacitor, value: Cx2, nets: [mid_@, gnd] }
  L2@: { type: inductor, value: Lx_tap, nets: [mid_@, tap_@] }
  C3@: { type: capacitor, value: Cx1_tap, nets: [tap_@, gnd] }`)}
  # Shared by both arms
  Lcom: { type: common-inductor, even: Lcom_even, odd: Lcom_odd, nets: [tap_a, tap_b, gnd] }
  # Line 2, one for each arm
${bothArms(`  C4@: { type: capacitor, value: CR_tap, nets: [tap_@, gnd] }
  L3@: { type: inductor, value: LR, nets: [tap_@, out_@] }
  C5@: { type: capacitor, value: CR, nets: [out_@, gnd] }`)}
  # Complex load
  Rm: { type: resistor, value: Rm, nets: [out_a, out_b] }
  Cm1: { type: capacitor, value: Cm1, nets: [out_a, tank] }
  Cm2: { type: capacitor, value: Cm2, nets: [tank, out_b] }
  Lm: { type: inductor, value: Lm, nets: [tank, out_b] }`;

const CLASSIC_PARTS = `  C1: { type: capacitor, value: Cin, nets: [in, gnd] }
${bothArms(`  L1@: { type: inductor, value: L, nets: [in, out_@] }
  C2@: { type: capacitor, value: Cout, nets: [out_@, gnd] }`)}
  R1: { type: resistor, value: R, nets: [out_a, out_b] }`;

interface DesignTextOptions {
  name: string;
  /** As the design file should name it. */
  pdk: string;
  /** Lines to add at the end, as a comment. */
  appendix?: string;
}

/** An ordinary design file, with symmetry and with goals that a tuned die can be expected to meet. */
export function dividerDesignText(divider: Divider, { name, pdk, appendix }: DesignTextOptions): string {
  const isDual = divider.kind === 'dual-band';
  const parts = isDual ? DUAL_BAND_PARTS : CLASSIC_PARTS;
  const mirrored = [...parts.matchAll(/^ {2}(\w+)a:/gm)].map(([, stem]) => `  - [${stem}a, ${stem}b]`);
  const bands = divider.bandsHz.map((bandHz) => formatQuantity(bandHz, 'Hz', 6)).join(' and ');
  const heading = isDual
    ? `# Wilkinson divider for ${bands}, with a common inductor and a complex load,\n` +
      '# by the method of Pakasiri and Wang, IEEE Access 2020, doi 10.1109/ACCESS.2020.2995405.'
    : `# Classic lumped Wilkinson divider for ${bands}: a C-L-C quarter wave in each arm.`;
  return `${[heading, '# Solved by `ipd synth`. `ipd build` draws the die and tunes it to the goals below.', ...divider.notes.map((note) => `# ${note}`)].join('\n')}
name: ${yamlText(name)}
pdk: ${yamlText(pdk)}
die: auto
frequencies: [${divider.bandsHz.map((bandHz) => `${Number((bandHz / 1e9).toPrecision(12))}GHz`).join(', ')}]
impedance: ${divider.impedanceOhm}ohm

# Of ideal parts with no wiring. Parts that share a value stay equal through tuning.
values:
${[...valueLines(divider), ...tapLines(divider)].join('\n')}

ports:
  P1: { net: in, side: west }
  P2: { net: out_a, side: north }
  P3: { net: out_b, side: south }

components:
${parts}

symmetry:
  - [P2, P3]
${mirrored.join('\n')}

# The coils alone are expected to give S21 = ${worstThroughDb(divider).toFixed(2)} dB. The goal leaves room for the wiring's loss.
goals:
${['S11', 'S22', 'S33', 'S23'].map((parameter) => `  - { parameter: ${parameter}, below: ${MATCH_GOAL_DB}dB }`).join('\n')}
${['S21', 'S31'].map((parameter) => `  - { parameter: ${parameter}, above: ${throughGoalDb(divider)}dB }`).join('\n')}
${appendix ? `\n${appendix.replace(/^/gm, '# ').replace(/ +$/gm, '')}\n` : ''}`;
}

/** H, F or Ω: a value's name starts with its kind, as a part's does. */
export function unitOfValue(name: string): string {
  return { L: 'H', C: 'F' }[name[0]] ?? 'Ω';
}

export function meaningOfValue(name: string): string {
  return MEANINGS[name];
}

function valueLines(divider: Divider): string[] {
  return Object.entries(divider.values).map(([name, value]) => {
    const isFixed = divider.kind === 'dual-band' && name in divider.fixed;
    return `${valueEntry(name, value).padEnd(24)} # ${isFixed ? 'given, not solved' : meaningOfValue(name)}`;
  });
}

function tapLines(divider: Divider): string[] {
  if (divider.kind !== 'dual-band') return [];
  return [
    '  # The same values again for the parts beside the tap, so that tuning can treat the two ends of a line apart.',
    ...(['Lx', 'Cx1', 'CR'] as const).map((name) => valueEntry(`${name}_tap`, divider.values[name])),
  ];
}

function valueEntry(name: string, value: number): string {
  const [unit, size] = { H: ['nH', 1e-9] as const, F: ['pF', 1e-12] as const }[unitOfValue(name)] ?? ['ohm', 1];
  return `  ${name}: ${Number((value / size).toPrecision(6))}${unit}`;
}

function worstThroughDb({ withLoss }: Divider): number {
  return Math.min(...withLoss.map((band) => band.S21));
}

function throughGoalDb(divider: Divider): number {
  const coilLossDb = SPLIT_DB - worstThroughDb(divider);
  return Math.floor(10 * (SPLIT_DB - coilLossDb * (1 + WIRING_LOSS.share) - WIRING_LOSS.db)) / 10;
}

function bothArms(lines: string): string {
  return ['a', 'b'].map((arm) => lines.replaceAll('@', arm)).join('\n');
}

function yamlText(text: string): string {
  return /^[A-Za-z_][\w./-]*$/.test(text) && !/^(true|false|null)$/i.test(text) ? text : JSON.stringify(text);
}
