import type { StepId } from '../../ifc/values.js';
import type { Json } from '../checks/verdict.js';
import type { Difference } from './differences.js';
import type { Side } from './kinds.js';
import type { ComparedElement, Match } from './match-elements.js';

/**
 * By their record numbers, the elements of the later side that are in another container. Containers
 * are matched as all elements are, so to rename a storey moves nothing.
 */
export function containerDifferences(
  matches: readonly Match[],
): Map<StepId | undefined, Difference> {
  const byId = (side: Side): Map<StepId | null | undefined, Match> =>
    new Map(matches.map((match) => [match[side]?.expressId, match]));
  const [earlier, later] = [byId('before'), byId('after')];
  const differences = new Map<StepId | undefined, Difference>();
  for (const { before, after } of matches) {
    if (!before || !after) continue;
    const [was, is] = [earlier.get(before.container), later.get(after.container)];
    if (was === is) continue;
    const shown = { before: shownOf(was?.before), after: shownOf(is?.after) };
    // Where neither container has a match, its name is all that there is to go by.
    const isUnmatched = !was?.matchedBy && !is?.matchedBy;
    if (isUnmatched && was?.before?.name === is?.after?.name && !was === !is) continue;
    differences.set(after.expressId, {
      kind: 'CONTAINER',
      name: 'container',
      ...shown,
      unit: null,
    });
  }
  return differences;
}

function shownOf(container: ComparedElement | null | undefined): Json {
  if (!container) return null;
  const { ifcType, name, globalId } = container;
  return { ifcType, name, globalId };
}
