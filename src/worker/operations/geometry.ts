// Meshing takes long and may trap in web-ifc, so an operation that meshes must be called aside.
import type { FailureReason, TemplateQuery, Violation } from '../../engine/checks/verdict.js';
import { identityOf, type ElementIdentity } from '../../ifc/elements/identity.js';
import { isA, textAt } from '../../ifc/elements/records.js';
import { boundsOfMeshes, boundsOfPlacements, type Bounds } from '../../ifc/geometry/bounds.js';
import { Mesher } from '../../ifc/geometry/meshes.js';
import type { StepId } from '../../ifc/values.js';
import type { ElementFilter } from '../../selection/filter.js';
import type { OpenModel } from '../open-model.js';

/** What elements that fail in the same way have in common. It names no record. */
export interface Cause {
  readonly reason: FailureReason;
  /** Of the first violation. Null for MISSING, where what the element has instead is beside the point. */
  readonly violation: Pick<Violation, 'code' | 'path' | 'expected' | 'found'> | null;
}

/** Elements to be seen together. */
export interface FailureView {
  readonly elements: readonly (ElementIdentity & { readonly tag: string | null })[];
  readonly bounds: Bounds | null;
  readonly hasSpaces: boolean;
  readonly hasOpenings: boolean;
}

export interface FailureGroup {
  readonly cause: Cause;
  readonly count: number;
  /** The first few, with all that is wrong with them. */
  readonly examples: readonly (ElementIdentity & { readonly violations: readonly Violation[] })[];
  readonly views: readonly FailureView[];
}

export interface Failures {
  readonly projectGlobalId: string | null;
  readonly groups: readonly FailureGroup[];
}

// BCF advises against selecting more in one viewpoint.
const ELEMENTS_PER_VIEW = 1000;
const EXAMPLES = 20;

export async function glb({ model }: OpenModel): Promise<Uint8Array> {
  // Loaded here, so that a thread which only checks never pays for the glTF library.
  return (await import('../glb.js')).writeGlb(model);
}

/** Each failing element of the selection, in exactly one group. */
export function failures(
  open: OpenModel,
  {
    query,
    where,
    withMeshes,
  }: { query: TemplateQuery; where: ElementFilter | null; withMeshes: boolean },
): Failures {
  const { model } = open;
  const check = open.check(query);
  const byCause = new Map<string, { cause: Cause; ids: StepId[] }>();
  for (const id of open.select(where)) {
    open.checkpoint();
    const { reason } = check.verdict(id);
    if (reason === null) continue;
    const cause = causeOf(reason, reason === 'INVALID' ? check.explain(id).violations : []);
    const group = byCause.get(JSON.stringify(cause)) ?? { cause, ids: [] };
    group.ids.push(id);
    byCause.set(JSON.stringify(cause), group);
  }
  const mesher = new Mesher(model);
  const locate = (ids: readonly StepId[]): Bounds | null =>
    (withMeshes ? boundsOfMeshes(mesher, open.elements, ids) : null) ??
    boundsOfPlacements(mesher, open.elements, ids);
  const groups = [...byCause.values()].map(({ cause, ids }) => ({
    cause,
    count: ids.length,
    examples: ids
      .slice(0, EXAMPLES)
      .map((id) => ({ ...identityOf(model, id), violations: check.explain(id).violations })),
    views: Array.from({ length: Math.ceil(ids.length / ELEMENTS_PER_VIEW) }, (_, index) =>
      viewOf(open, locate, ids.slice(index * ELEMENTS_PER_VIEW, (index + 1) * ELEMENTS_PER_VIEW)),
    ),
  }));
  const [project] = model.idsOf('IfcProject');
  return {
    projectGlobalId: project === undefined ? null : textAt(model, project, 'GlobalId'),
    groups,
  };
}

function causeOf(reason: FailureReason, [first]: readonly Violation[]): Cause {
  if (!first) return { reason, violation: null };
  const { code, path, expected } = first;
  // A record number would make a cause of each element, and another one of each export.
  return {
    reason,
    violation: { code, path, expected, found: first.found?.replace(/#\d+/g, '#…') ?? null },
  };
}

function viewOf(
  open: OpenModel,
  locate: (ids: readonly StepId[]) => Bounds | null,
  ids: readonly StepId[],
): FailureView {
  const { model } = open;
  open.checkpoint();
  return {
    elements: ids.map((id) => ({ ...identityOf(model, id), tag: textAt(model, id, 'Tag') })),
    bounds: locate(ids),
    hasSpaces: ids.some((id) => isA(model, id, 'IfcSpace')),
    hasOpenings: ids.some((id) => isA(model, id, 'IfcOpeningElement')),
  };
}
