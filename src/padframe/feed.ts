import { contentKey, memo } from '../base/memo.js';
import * as portable from '../base/portable-math.js';
import { centreFrequencyHz, type Design } from '../design/design.js';
import type { FloorplanContext } from '../floorplan/context.js';
import { snap } from '../geometry/shapes.js';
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
export function sizeFeed({ pdk, rules, design }: FloorplanContext, line: Line): Feed {
  const frequencyHz = centreFrequencyHz(design);
  return rememberFeed(JSON.stringify([contentKey(pdk), line.key, frequencyHz, design.impedanceOhm]), () => {
    const [leastNm, mostNm] = [metalNamed(pdk, rules.topLayer).minWidthNm, Math.min(line.mostNm, rules.widestNm)];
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
      [before, last] = [last, feedOf(last.signalNm * portable.exp((design.impedanceOhm - last.impedanceOhm) / slope))];
    }
    return last;
  });
}

export function feedWarnings({ impedanceOhm }: Design, port: string, feed: Feed): string[] {
  if (Math.abs(feed.impedanceOhm / impedanceOhm - 1) <= 0.05) return [];
  return [
    `The feed of ${port} is ${feed.impedanceOhm.toFixed(1)} Ω, the nearest to ${impedanceOhm} Ω that its pad pitch allows.`,
  ];
}
