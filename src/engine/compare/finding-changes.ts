import { cached } from '../../common/cached.js';
import type { ElementIdentity } from '../../ifc/elements/identity.js';
import type { StepId } from '../../ifc/values.js';
import type { ConformanceStatus } from '../checks/verdict.js';
import type { FindingChangeKind, Sides } from './kinds.js';
import type { Match } from './match-elements.js';
import { Matcher } from './matcher.js';

/** The findings of a record, in the order of the requirements. Many records share one list. */
export type Statuses = readonly (readonly [requirement: number, status: ConformanceStatus])[];

/** A record with its findings. One that is no product has what it is matched by. */
export interface JudgedRecord {
  /** Null for the model as a whole. */
  readonly id: StepId | null;
  readonly statuses: Statuses;
  readonly identity?: ElementIdentity & { readonly digest: number | null };
}

export interface StatusChange {
  readonly requirement: number;
  readonly kind: FindingChangeKind;
  /** Null on a side that has no finding. */
  readonly statuses: Sides<ConformanceStatus | null>;
}

/** One record. It is null on a side that lacks it, and on both for the model as a whole. */
export interface RecordChange extends Sides<ElementIdentity | null> {
  /** Never empty. Many records share one list. */
  readonly changes: readonly StatusChange[];
}

type Other = Required<JudgedRecord>;

const NONE: Statuses = [];

/** The records that fail on either side: the model as a whole, the elements, and then all others. */
export function recordChanges(
  records: Sides<readonly JudgedRecord[]>,
  matches: readonly Match[],
): RecordChange[] {
  const [earlier, later] = [records.before, records.after].map(
    (side) => new Map(side.map(({ id, statuses }) => [id, statuses])),
  );
  const known = new Map<Statuses, Map<Statuses, StatusChange[]>>();
  const found: RecordChange[] = [];
  const add = (sides: Sides<ElementIdentity | null>): void => {
    const { before, after } = sides;
    const isModel = !before && !after;
    const was = earlier?.get(isModel ? null : (before?.expressId ?? NaN)) ?? NONE;
    const is = later?.get(isModel ? null : (after?.expressId ?? NaN)) ?? NONE;
    const changes = cached(
      cached(known, was, () => new Map()),
      is,
      () => statusChanges(was, is),
    );
    if (changes.length > 0) found.push({ before, after, changes });
  };
  add({ before: null, after: null });
  matches.forEach(add);
  const others = matchOthers(records);
  const left = others.leftOf();
  for (const { before, after } of others.pairs)
    add({ before: before.identity, after: after.identity });
  for (const { identity } of left.after) add({ before: null, after: identity });
  for (const { identity } of left.before) add({ before: identity, after: null });
  return found;
}

/** Exporters give types new GlobalIds, and materials have none. */
function matchOthers({ before, after }: Sides<readonly JudgedRecord[]>): Matcher<Other, null> {
  const isOther = (record: JudgedRecord): record is Other => record.identity !== undefined;
  const matcher = new Matcher<Other, null>({
    before: before.filter(isOther),
    after: after.filter(isOther),
  });
  const named = ({ identity }: Other): string => JSON.stringify([identity.ifcType, identity.name]);
  matcher.pairUnique(null, ({ identity }) => identity.globalId || null);
  matcher.pairUnique(null, (each) => (each.identity.name ? named(each) : null));
  matcher.pairUnique(null, ({ identity }) => identity.digest?.toString() ?? null);
  matcher.pairTwins(
    null,
    (each) => `${named(each)} ${each.identity.digest} ${each.statuses.join()}`,
  );
  matcher.pairTwins(null, (each) =>
    each.identity.name ? `${named(each)} ${each.statuses.join()}` : null,
  );
  return matcher;
}

function statusChanges(before: Statuses, after: Statuses): StatusChange[] {
  const [was, is] = [new Map(before), new Map(after)];
  return [...new Set([...was.keys(), ...is.keys()])]
    .sort((a, b) => a - b)
    .flatMap((requirement) => {
      const statuses = { before: was.get(requirement) ?? null, after: is.get(requirement) ?? null };
      const kind = kindOf(statuses);
      return kind ? { requirement, kind, statuses } : [];
    });
}

function kindOf({ before, after }: StatusChange['statuses']): FindingChangeKind | null {
  if (after === 'FAIL') return before === 'FAIL' ? 'STILL_FAILING' : 'NEWLY_FAILING';
  if (before !== 'FAIL') return null;
  return after === 'PASS' ? 'FIXED' : after === 'INDETERMINATE' ? 'UNDECIDED' : 'GONE';
}
