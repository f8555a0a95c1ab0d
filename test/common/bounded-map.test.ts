import { expect, it } from 'vitest';
import { BoundedMap } from '../../src/common/bounded-map.js';

it('starts afresh when its values add up to the bound', () => {
  const map = new BoundedMap<number, string>(4, (text) => text.length);
  map.set(1, 'ab');
  map.set(2, 'cd');
  expect([map.get(1), map.get(2)]).toEqual(['ab', 'cd']);
  expect(map.set(3, 'e')).toBe('e');
  expect([map.get(1), map.get(2), map.get(3)]).toEqual([undefined, undefined, 'e']);
});
