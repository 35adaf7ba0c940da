import { InputError } from '../base/errors.js';
import { GROUND_LABEL } from '../gds/annotations.js';
import type { PinLabel } from '../verify/lvs/netlist.js';
import type { Masks } from '../verify/masks.js';

/** A signal pad with a ground pad on either side. */
export interface Probe {
  signal: PinLabel;
  /** The axis of the row of pads. */
  along: 'x' | 'y';
  /** Of the signal pad's opening, across the row of pads. */
  widthNm: number;
  pitchNm: number;
}

/** In the order of the names; without them, of the labels in the file. */
export function findProbes(masks: Masks, labels: PinLabel[], names?: string[]): Probe[] {
  const pads = labels.filter(({ exposed }) => exposed);
  const signals = pads.filter(({ text }) => text !== GROUND_LABEL);
  if (signals.length === 0) {
    throw new InputError('The layout has no labelled signal pad. This needs a die with pads, as ipd build writes.');
  }
  return (names ?? signals.map(({ text }) => text)).map((name) => {
    const [signal, ...others] = signals.filter(({ text }) => text === name);
    if (!signal || others.length > 0)
      throw new InputError(`The layout has ${signal ? 'more than one' : 'no'} pad labelled ${name}.`);
    const [row] = (['x', 'y'] as const)
      .flatMap((along) => {
        const across = along === 'x' ? 'y' : 'x';
        const offsets = pads
          .filter(({ text, at }) => text === GROUND_LABEL && at[across] === signal.at[across])
          .map(({ at }) => at[along] - signal.at[along]);
        return offsets.filter((it) => it > 0 && offsets.includes(-it)).map((pitchNm) => ({ along, pitchNm }));
      })
      .sort((a, b) => a.pitchNm - b.pitchNm);
    const opening = masks.index(masks.pdk.roles.padOpening).at(signal.at)?.bounds;
    if (!row || !opening)
      throw new InputError(
        `Pad ${name} does not lie midway between two pads labelled ${GROUND_LABEL}. This needs GSG pads: bumps, single pads, GS and GSSG are not supported.`,
      );
    return { signal, ...row, widthNm: row.along === 'x' ? opening.y1 - opening.y0 : opening.x1 - opening.x0 };
  });
}
