import type { RecordReader } from '../model.js';
import type { StepId } from '../values.js';
import { distinct, recordsAt, withoutRepeats } from './records.js';

/** An objectified relationship: its entity and the attributes that hold its two ends. */
export interface Relationship {
  readonly entity: string;
  readonly relating: string;
  readonly related: string;
  /** What the relating end must be, where one entity covers all that the schemas allow. */
  readonly relatingEntity?: string;
}

function between(entity: string, relating: string, related = 'RelatedObjects'): Relationship {
  return { entity, relating, related, relatingEntity: 'IfcObjectDefinition' };
}

// Links are named by the relationship, since the inverse attributes differ between the schemas.
export const CONTAINS = between(
  'IfcRelContainedInSpatialStructure',
  'RelatingStructure',
  'RelatedElements',
);
export const AGGREGATES = between('IfcRelAggregates', 'RelatingObject');
export const NESTS = between('IfcRelNests', 'RelatingObject');
export const VOIDS = between(
  'IfcRelVoidsElement',
  'RelatingBuildingElement',
  'RelatedOpeningElement',
);
export const FILLS = between(
  'IfcRelFillsElement',
  'RelatingOpeningElement',
  'RelatedBuildingElement',
);
const PROJECTS = between('IfcRelProjectsElement', 'RelatingElement', 'RelatedFeatureElement');
const ADHERES = between('IfcRelAdheresToElement', 'RelatingElement', 'RelatedSurfaceFeatures');
const HAS_PORT = between('IfcRelConnectsPortToElement', 'RelatedElement', 'RelatingPort');
export const GROUPS = between('IfcRelAssignsToGroup', 'RelatingGroup');
export const TYPES = between('IfcRelDefinesByType', 'RelatingType');
export const DECLARES = between('IfcRelDeclares', 'RelatingContext', 'RelatedDefinitions');
export const DEFINES: Relationship = {
  entity: 'IfcRelDefinesByProperties',
  relating: 'RelatingPropertyDefinition',
  related: 'RelatedObjects',
  relatingEntity: 'IfcPropertySetDefinition',
};
export const HAS_MATERIAL: Relationship = {
  entity: 'IfcRelAssociatesMaterial',
  relating: 'RelatingMaterial',
  related: 'RelatedObjects',
};
export const CLASSIFIES: Relationship = {
  entity: 'IfcRelAssociatesClassification',
  relating: 'RelatingClassification',
  related: 'RelatedObjects',
};

/** The first of these that an element has places it in the building. */
export const PLACED_BY = [CONTAINS, AGGREGATES, NESTS, VOIDS, FILLS, PROJECTS, ADHERES, HAS_PORT];

const WIDE = 8;

/** Follows relationships in either direction. */
export class Relationships {
  // Each member of a wide relationship would otherwise go through all the others.
  // At most one entry for each such record.
  readonly #relatingOfWide = new Map<StepId, readonly StepId[]>();

  constructor(private readonly model: RecordReader) {}

  /** What `id` is related to: its container, its whole, its type. */
  relating(id: StepId, relationship: Relationship): StepId[] {
    const records = this.model.referrers(id, relationship.entity, relationship.related);
    // This runs for every element and relationship, and `flatMap` is many times slower than a loop.
    const ends: StepId[] = [];
    for (const record of records)
      for (const end of this.#relatingEnd(record, relationship)) ends.push(end);
    return withoutRepeats(ends);
  }

  /** What is related to `id`: its contents, its parts, its occurrences. */
  related(id: StepId, { entity, relating, related }: Relationship): StepId[] {
    const records = this.model.referrers(id, entity, relating);
    return distinct(
      records.flatMap((record) => recordsAt(this.model, record, related, 'IfcObjectDefinition')),
    );
  }

  #relatingEnd(record: StepId, relationship: Relationship): readonly StepId[] {
    const known = this.#relatingOfWide.get(record);
    if (known) return known;
    const end = recordsAt(this.model, record, relationship.relating, relationship.relatingEntity);
    if (this.model.referencesAt(record, relationship.related).length > WIDE)
      this.#relatingOfWide.set(record, end);
    return end;
  }
}
