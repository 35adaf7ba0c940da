import { contentKey, memo } from '../base/memo.js';
import * as portable from '../base/portable-math.js';
import { centreFrequencyHz, type Design } from '../design/design.js';
import type { FloorplanContext } from '../floorplan/context.js';
import { snap, snapUp } from '../geometry/shapes.js';
import { metalNamed } from '../pdk/pdk.js';

export interface Feed {
  signalNm: number;
  impedanceOhm: number;
}

/** A kind of line, whose impedance falls as its signal widens. */
interface Line {
  /** All that it depends on but the process. */
  key: number[];
  mostNm: number;
  firstNm: [number, number];
  impedanceOhm(signalNm: number, frequencyHz: number): number;
}

const rememberFeed = memo<Feed>(50);

/** The signal width that gives the port impedance, by the secant method. */
export function sizeFeed({ pdk, rules, design, pads }: FloorplanContext, line: Line): Feed {
  const frequencyHz = centreFrequencyHz(design);
  return rememberFeed(
    JSON.stringify([contentKey(pdk), line.key, pads.sizeNm, frequencyHz, design.impedanceOhm]),
    () => {
      const [leastNm, mostNm] = [metalNamed(pdk, rules.topLayer).minWidthNm, Math.min(line.mostNm, rules.widestFeedNm)];
      const feedOf = (widthNm: number): Feed => {
        const signalNm = snap(Math.max(leastNm + pdk.gridNm, Math.min(mostNm - pdk.gridNm, widthNm)), rules.stepNm);
        return { signalNm, impedanceOhm: line.impedanceOhm(signalNm, frequencyHz) };
      };
      let [before, last] = line.firstNm.map(feedOf);
      for (
        let step = 0;
        step < 6 && last.signalNm !== before.signalNm && Math.abs(last.impedanceOhm / design.impedanceOhm - 1) > 0.002;
        step++
      ) {
        const slope = (last.impedanceOhm - before.impedanceOhm) / portable.log(last.signalNm / before.signalNm);
        [before, last] = [
          last,
          feedOf(last.signalNm * portable.exp((design.impedanceOhm - last.impedanceOhm) / slope)),
        ];
      }
      // What a wider feed has beside its pad counts as a lead, and may not be too short for one.
      const leadsNm = 2 * (pdk.finishing?.padLeadNm ?? 0);
      const spareNm = last.signalNm - pads.sizeNm;
      if (spareNm <= 0 || spareNm >= leadsNm) return last;
      const widerNm = snapUp(pads.sizeNm + leadsNm, rules.stepNm);
      return feedOf(2 * spareNm > leadsNm && widerNm < mostNm ? widerNm : pads.sizeNm);
    },
  );
}

export function feedWarnings({ impedanceOhm }: Design, port: string, feed: Feed): string[] {
  if (Math.abs(feed.impedanceOhm / impedanceOhm - 1) <= 0.05) return [];
  return [
    `The feed of ${port} is ${feed.impedanceOhm.toFixed(1)} Ω, the nearest to ${impedanceOhm} Ω that its pad pitch allows.`,
  ];
}
