import { expect, it } from 'vitest';
import { randomBelow, seededRandom } from '../../src/base/random.js';
import { pathOutline } from '../../src/gds/path-outline.js';
import { hasKlayout, runKlayout } from '../support/klayout.js';

it.skipIf(!hasKlayout)("gives a path along the axes and diagonals KLayout's corners", () => {
  const random = seededRandom(1);
  const below = (count) => randomBelow(random, count);
  const paths = Array.from({ length: 500 }, () => {
    const points = [{ x: below(2000) - 1000, y: below(2000) - 1000 }];
    for (let eighths = below(8); points.length < 4; eighths += [-3, -2, -1, 1, 2, 3][below(6)]) {
      const [{ x, y }, length, angle] = [points.at(-1), 1 + below(400), (eighths * Math.PI) / 4];
      points.push({ x: x + length * Math.round(Math.cos(angle)), y: y + length * Math.round(Math.sin(angle)) });
    }
    return { points, width: 10 + below(200), pathType: 4, extensions: [below(50), below(50)] };
  });
  const theirs = JSON.parse(runKlayout('path-corners.rb', paths).trim().split('\n').at(-1));
  // KLayout drops corners that lie on a straight edge.
  for (const [at, path] of paths.entries())
    expect(pathOutline(path), JSON.stringify(path)).toEqual(expect.arrayContaining(theirs[at]));
});
