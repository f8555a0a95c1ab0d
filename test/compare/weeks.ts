// Two exports of one model, with a finding and an element of every kind of change.
import { building, guid, HAS_VALUE, idsFor } from './support.js';

export const good = (id: number | string, x: number) => ({ id, x, value: "IFCLABEL('a')" });
export const bad = (id: number | string, x: number) => ({ id, x });

export const RULES = idsFor('IFCWALL', HAS_VALUE);

export const W50 = building([good(1, 1), bad(2, 2), bad(3, 3), bad(4, 4), good(5, 5)]);
/** 1 breaks, 2 gets a new GlobalId, 3 is fixed, 4 goes, 5 moves, and 6 is new and fails. */
export const W51 = building([
  { ...bad(1, 1), name: '=1+1 <b>' },
  bad('b', 2),
  good(3, 3),
  good(5, 5.5),
  bad(6, 6),
]);

/** The property set of the first wall is not in the file. */
export const undecidedFirst = (model: string) => model.replace('(#100),#109', '(#100),#9999');
export const asUnknownEntity = (model: string, id: number) =>
  model.replace(`IFCWALL(${guid(id)}`, `IFCWALLL(${guid(id)}`);
