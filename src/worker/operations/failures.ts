import { groupBy } from '../../common/cached.js';
import { fingerprint } from '../../common/fingerprint.js';
import type { ModelCheck } from '../../engine/checks/model-check.js';
import type { KeyedCause } from '../../engine/checks/result-table.js';
import type { CheckedRecord } from '../../engine/checks/tally.js';
import { identityOfViolation, type Evidence } from '../../engine/checks/verdict.js';
import { identityOf, type ElementIdentity } from '../../ifc/elements/identity.js';
import { isA, textAt } from '../../ifc/elements/records.js';
import type { StepId } from '../../ifc/values.js';
import { checkedRecord, subjectsOf, type CheckRequest } from '../findings.js';
import type { OpenModel } from '../open-model.js';
import { summedSlice, type Slice, type SliceRequest } from '../slices.js';
import { Snapshots, type Snapshot } from '../snapshots/snapshots.js';
import { picturesUntil } from '../snapshots/until.js';

/** The elements of each picture. */
type Subjects = readonly (readonly StepId[])[];

/** Elements to be seen together. */
export interface FailureView extends Snapshot {
  readonly elements: readonly (ElementIdentity & { readonly tag: string | null })[];
  readonly hasSpaces: boolean;
  readonly hasOpenings: boolean;
}

/** The failures that have one cause. */
export interface FailureGroup {
  readonly cause: KeyedCause;
  readonly count: number;
  /** The first few records, with all that is wrong with them. */
  readonly examples: readonly {
    readonly record: CheckedRecord | null;
    readonly evidence: Pick<Evidence, 'message' | 'violations'>;
  }[];
  readonly ids: readonly StepId[];
}

export interface FailuresRequest extends CheckRequest, SliceRequest {
  /** How many examples a cause gets. */
  readonly examples: number;
  /** The keys of the causes that need no more. */
  readonly exemplified: readonly string[];
}

export interface Example {
  readonly record: CheckedRecord | null;
  readonly message: string | null;
}

export interface SamplesRequest extends CheckRequest, SliceRequest {
  /** Causes by their keys, with how many examples and how many record numbers each still needs. */
  readonly wanted: readonly { key: string; examples: number; ids: number }[];
}

/** What a slice of a model has of one cause. */
export interface Sample {
  readonly key: string;
  readonly count: number;
  readonly examples: readonly Example[];
  readonly ids: readonly StepId[];
}

export async function glb({ model }: OpenModel): Promise<Uint8Array> {
  // Loaded here, so that a thread which only checks never pays for the glTF library.
  return (await import('../glb.js')).writeGlb(model);
}

/** The failures by cause, in the order in which the causes are met. */
export function failures(open: OpenModel, request: FailuresRequest): Slice<FailureGroup> {
  const check = open.check(request.query, request.filter);
  const isReleased = request.query.kind === 'TEMPLATE';
  const exemplified = new Set(request.exemplified);
  return summedSlice(subjectsOf(open, request), request, (subjects) => {
    const failed = failedOf(open, check, subjects).map(({ id, cause }) => {
      open.checkpoint();
      return { id, cause: isReleased ? byFirstViolation(check, id, cause) : cause };
    });
    return [...groupBy(failed, ({ cause }) => cause.key)].map(([key, same]) => {
      const { cause } = same[0];
      const examples = same.slice(0, exemplified.has(key) ? 0 : request.examples).map(({ id }) => {
        const { message, violations } = check.explain(id, cause.requirement);
        const record = id === null ? null : checkedRecord(open, id);
        return { record, evidence: { message, violations } };
      });
      return { cause, count: same.length, examples, ids: same.flatMap(({ id }) => id ?? []) };
    });
  });
}

export function projectGlobalId({ model }: OpenModel): string | null {
  return textAt(model, model.idsOf('IfcProject')[0] ?? null, 'GlobalId');
}

/** A view of each subject. */
export function views(open: OpenModel, { subjects }: { subjects: Subjects }): FailureView[] {
  const snapshots = new Snapshots(open, new Set(subjects.map(String)).size);
  return subjects.map((ids) => viewOf(open, snapshots, ids));
}

/** The first failures of many causes, in one pass. */
export function samples(open: OpenModel, request: SamplesRequest): Slice<Sample> {
  const check = open.check(request.query, request.filter);
  return summedSlice(subjectsOf(open, request), request, (subjects) => {
    const byCause = groupBy(failedOf(open, check, subjects), ({ cause }) => cause.key);
    return request.wanted.map(({ key, examples, ids }) => {
      const same = byCause.get(key) ?? [];
      return {
        key,
        count: same.length,
        examples: same.slice(0, examples).map(({ id, cause }) => ({
          record: id === null ? null : checkedRecord(open, id),
          message: check.explain(id, cause.requirement).message,
        })),
        ids: same.slice(0, ids).flatMap(({ id }) => id ?? []),
      };
    });
  });
}

export function pictures(
  open: OpenModel,
  request: { subjects: Subjects; deadline: number },
): (Uint8Array | null)[] {
  return picturesUntil(open, request.subjects, request.deadline);
}

function failedOf(
  { checkpoint }: OpenModel,
  check: ModelCheck,
  subjects: readonly (StepId | null)[],
): { id: StepId | null; cause: KeyedCause }[] {
  return subjects.flatMap((id) => {
    checkpoint();
    return check.findingsOf(id).flatMap((finding) => {
      const cause = check.causeOf(id, finding);
      return cause ? { id, cause } : [];
    });
  });
}

/** `template=` has a topic for each wrong value, and the ids of imported topics must not change. */
function byFirstViolation(check: ModelCheck, id: StepId | null, cause: KeyedCause): KeyedCause {
  if (cause.reason !== 'INVALID') return cause;
  const { violations } = check.explain(id, cause.requirement);
  const first = violations.find(({ code }) => code !== 'MISSING_VALUE');
  if (!first) return cause;
  const identity = identityOfViolation(first);
  const key = `${check.plan.requirement(cause.requirement).key}.${fingerprint(identity)}`;
  const found =
    key === cause.key || first.found === null
      ? ''
      : `, found ${first.found.replace(/ ?#\d+/g, '')}`;
  return { ...cause, key, identity, title: cause.title + found };
}

function viewOf(open: OpenModel, snapshots: Snapshots, ids: readonly StepId[]): FailureView {
  const { model } = open;
  open.checkpoint();
  return {
    elements: ids.map((id) => ({ ...identityOf(model, id), tag: textAt(model, id, 'Tag') })),
    ...snapshots.of(ids),
    hasSpaces: ids.some((id) => isA(model, id, 'IfcSpace')),
    hasOpenings: ids.some((id) => isA(model, id, 'IfcOpeningElement')),
  };
}
