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
import { Snapshots, type Snapshot } from '../snapshots/snapshots.js';

/** Elements to be seen together. */
export interface FailureView extends Snapshot {
  readonly elements: readonly (ElementIdentity & { readonly tag: string | null })[];
  readonly hasSpaces: boolean;
  readonly hasOpenings: boolean;
}

export interface FailureGroup {
  readonly cause: KeyedCause;
  readonly count: number;
  /** The first few records, with all that is wrong with them. */
  readonly examples: readonly {
    readonly record: CheckedRecord | null;
    readonly evidence: Pick<Evidence, 'message' | 'violations'>;
  }[];
  readonly views: readonly FailureView[];
}

export interface Failures {
  readonly projectGlobalId: string | null;
  /** The groups of each request. */
  readonly groups: readonly (readonly FailureGroup[])[];
}

// BCF advises against selecting more in one viewpoint.
const ELEMENTS_PER_VIEW = 1000;
const EXAMPLES = 20;

export async function glb({ model }: OpenModel): Promise<Uint8Array> {
  // Loaded here, so that a thread which only checks never pays for the glTF library.
  return (await import('../glb.js')).writeGlb(model);
}

/** The failures of each request by cause, with pictures of their elements. */
export function failures(
  open: OpenModel,
  { requests, withMeshes }: { requests: readonly CheckRequest[]; withMeshes: boolean },
): Failures {
  const { model } = open;
  const causes = requests.map((request) => {
    const check = open.check(request.query, request.filter);
    const failed = subjectsOf(open, request).flatMap((id) => {
      open.checkpoint();
      return check.findingsOf(id).flatMap((finding) => {
        const cause = check.causeOf(id, finding);
        if (!cause) return [];
        const isReleased = request.query.kind === 'TEMPLATE';
        return { id, cause: isReleased ? byFirstViolation(check, id, cause) : cause };
      });
    });
    return [...groupBy(failed, ({ cause }) => cause.key).values()].map((same) => {
      const { cause } = same[0];
      const ids = same.flatMap(({ id }) => id ?? []);
      const examples = same.slice(0, EXAMPLES).map(({ id }) => {
        const { message, violations } = check.explain(id, cause.requirement);
        const record = id === null ? null : checkedRecord(open, id);
        return { record, evidence: { message, violations } };
      });
      const views = Array.from({ length: Math.ceil(ids.length / ELEMENTS_PER_VIEW) }, (_, index) =>
        ids.slice(index * ELEMENTS_PER_VIEW, (index + 1) * ELEMENTS_PER_VIEW),
      );
      return { cause, count: same.length, examples, views };
    });
  });
  const pictures = new Set(causes.flat().flatMap(({ views }) => views.map(String))).size;
  const snapshots = new Snapshots(open, pictures, withMeshes);
  const groups = causes.map((own) =>
    own.map((group) => ({
      ...group,
      views: group.views.map((ids) => viewOf(open, snapshots, ids)),
    })),
  );
  const [project] = model.idsOf('IfcProject');
  const projectGlobalId = project === undefined ? null : textAt(model, project, 'GlobalId');
  return { projectGlobalId, groups };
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
