import fc from 'fast-check';
import { expect, it } from 'vitest';
import { newMailbox, postLetter, takeLetter } from '../../../src/apps/web/workbench/mailbox.js';

it('copies plain data as structuredClone does, round the ring and past the end of its counts', () => {
  const mailbox = newMailbox(2 ** 21);
  mailbox.counts.fill(2 ** 31 - 1000);
  fc.assert(
    fc.property(fc.anything({ withMap: true, withSet: true }), fc.float64Array(), (value, numbers) => {
      const letters = [{ value, numbers: numbers.subarray(1) }, [value]];
      for (const letter of letters) postLetter(mailbox, letter);
      for (const letter of letters) expect(takeLetter(mailbox)).toEqual(structuredClone(letter));
      expect(takeLetter(mailbox)).toBeUndefined();
    }),
    { seed: 1, numRuns: 100 },
  );
});

it('keeps shared objects shared', () => {
  const [mailbox, cell] = [newMailbox(2 ** 21), { name: 'L1' }];
  postLetter(mailbox, [cell, new Map([[cell, cell]])]);
  const [first, map] = takeLetter(mailbox);
  expect(map.get(first)).toBe(first);
});

it('refuses functions, instances and what has no room, and goes on', () => {
  const mailbox = newMailbox(2 ** 21);
  for (const value of [() => 1, new Date(), new Uint8Array(2 ** 21)])
    expect(() => postLetter(mailbox, { value })).toThrow();
  postLetter(mailbox, 'next');
  expect(takeLetter(mailbox)).toBe('next');
});
