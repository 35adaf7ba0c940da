import { expect, it } from 'vitest';
import { build, buildAsync } from '../../src/index.js';
import { withEagerWorker } from '../support/eager-worker.js';
import { example } from '../support/fixtures.js';

it('tunes to the same die on 1, 2 and 3 threads, and when every piece is copied to a worker and back', async () => {
  const { design, pdk } = example('matching-network');
  const { result } = withEagerWorker(() => build(design, pdk));
  for (const jobs of [1, 2, 3]) expect(await buildAsync(design, pdk, { jobs })).toEqual(result);
});
