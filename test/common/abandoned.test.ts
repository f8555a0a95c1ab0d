import { expect, it } from 'vitest';
import { isAbandoned, temporaryName } from '../../src/common/atomic-file.js';

it('does not take its own file for abandoned on a disk that rounds dates down', () => {
  const started = Date.now();
  expect(
    [1999, 2001].map((early) => isAbandoned(temporaryName(), started - early, started)),
  ).toEqual([false, true]);
});
