import { expect, it } from 'vitest';
import { packed, unpacked } from '../../src/worker/packed-rows.js';

it('gives back every cell as it was, and sends a repeated text once', () => {
  const items = [
    ['wall', 0, '1', null],
    ['wall', -0, 1, false],
    ['', 0, true, 'wall'],
  ];
  const sent = structuredClone(packed({ items, next: 7 }));
  expect(unpacked(sent)).toEqual({ items, next: 7 });
  expect(sent.cells.filter((cell) => cell === 'wall')).toHaveLength(1);
  expect(unpacked(packed({ items: [], next: null }))).toEqual({ items: [], next: null });
});
