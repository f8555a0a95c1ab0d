// Parts in wholes and groups in groups, at any depth.
import type { StepId } from '../values.js';
import type { Elements } from './elements.js';
import { ifcTypeOf, isA } from './records.js';
import { RELATIONS } from './relations.js';

export type Steps = (elements: Elements, id: StepId) => StepId[];

/** All that one step or more lead to, the nearest first. A cycle ends the search. */
export function reachedFrom(elements: Elements, starts: StepId[], steps: Steps): Set<StepId> {
  const reached = new Set(starts.flatMap((id) => steps(elements, id)));
  for (const id of reached) for (const next of steps(elements, id)) reached.add(next);
  return reached;
}

/** The parts whose quantities are counted again in those of this whole. */
export const componentsOf: Steps = (elements, whole) =>
  RELATIONS.parts(elements, whole).filter((part) => isComponent(elements, part, whole));

export function isPart(elements: Elements, id: StepId): boolean {
  return RELATIONS.whole(elements, id).some((whole) => isComponent(elements, id, whole));
}

/**
 * IFC also uses aggregation and nesting to give a duct its ports and a storey its spaces, which
 * makes neither a whole. A space that is split into spaces is one.
 */
function isComponent(elements: Elements, part: StepId, whole: StepId): boolean {
  const { model } = elements;
  if (part === whole || isA(model, part, 'IfcPort') || isA(model, whole, 'IfcProject'))
    return false;
  return !elements.isSpatial(whole) || ifcTypeOf(model, part) === ifcTypeOf(model, whole);
}

/** A zone holds zones as members, and a system holds its subsystems as parts. */
export const membersAndSubgroups: Steps = (elements, id) =>
  isA(elements.model, id, 'IfcGroup')
    ? [...RELATIONS.members(elements, id), ...groupsAmong(elements, RELATIONS.parts(elements, id))]
    : [];

const groupsAbove: Steps = (elements, id) => [
  ...RELATIONS.groups(elements, id),
  ...(isA(elements.model, id, 'IfcGroup')
    ? groupsAmong(elements, RELATIONS.whole(elements, id))
    : []),
];

function groupsAmong({ model }: Elements, ids: readonly StepId[]): StepId[] {
  return ids.filter((id) => isA(model, id, 'IfcGroup'));
}

const atAnyDepth =
  (steps: Steps): Steps =>
  (elements, id) =>
    [...reachedFrom(elements, [id], steps)].filter((other) => other !== id);

/** The relations of these names, followed through groups in groups. */
export const NESTED_RELATIONS = {
  groups: atAnyDepth(groupsAbove),
  systems: (elements, id) =>
    atAnyDepth(groupsAbove)(elements, id).filter((group) =>
      isA(elements.model, group, 'IfcSystem'),
    ),
  members: atAnyDepth(membersAndSubgroups),
} satisfies Record<string, Steps>;
