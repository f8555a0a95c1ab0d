import type { RecordReader } from '../model.js';
import type { StepId } from '../values.js';
import type { Elements } from './elements.js';
import { isA, recordAt, recordsAt, textAt } from './records.js';
import { CLASSIFIES } from './relationships.js';

export interface Classification {
  readonly expressId: StepId;
  readonly system: string | null;
  readonly edition: string | null;
  readonly code: string | null;
  readonly name: string | null;
  readonly location: string | null;
  readonly fromType: boolean;
}

/** Its own, then its type's in the systems in which it has none of its own. */
export function classificationsOf(elements: Elements, id: StepId): Classification[] {
  const associated = (holder: StepId, fromType: boolean): Classification[] =>
    elements.relationships
      .relating(holder, CLASSIFIES)
      .map((reference) => ({ ...readClassification(elements.model, reference), fromType }));
  const own = associated(id, false);
  const type = elements.typeOf(id);
  if (type === null) return own;
  const systems = new Set(own.map(({ system }) => system));
  return [...own, ...associated(type, true).filter(({ system }) => !systems.has(system))];
}

export function readClassification(
  model: RecordReader,
  id: StepId,
): Omit<Classification, 'fromType'> {
  const text = textAt.bind(null, model);
  // IFC2X3 may spell a code as facets, each of which belongs to an item of the system.
  const facets = ['NotationFacets', 'Notation'].flatMap((name) => recordsAt(model, id, name));
  const item = facets.flatMap((facet) =>
    model.referrers(facet, 'IfcClassificationItem', 'Notation'),
  )[0];
  const system = item === undefined ? systemAbove(model, id) : recordAt(model, item, 'ItemOf');
  const notation = facets.map((facet) => text(facet, 'NotationValue')).join(' ');
  return {
    expressId: id,
    system: text(system, 'Name'),
    edition: text(system, 'Edition'),
    code: text(id, 'Identification') ?? text(id, 'ItemReference') ?? (notation || null),
    name: system === id ? null : (text(id, 'Name') ?? text(item ?? null, 'Title')),
    location: text(id, 'Location') ?? text(id, 'Specification'),
  };
}

/** From IFC4 on, a reference may hang from a broader one. */
function systemAbove(model: RecordReader, reference: StepId): StepId | null {
  const seen = new Set<StepId>();
  let id: StepId | null = reference;
  while (id !== null && !isA(model, id, 'IfcClassification')) {
    if (seen.has(id)) return null;
    seen.add(id);
    id = recordAt(model, id, 'ReferencedSource');
  }
  return id;
}
