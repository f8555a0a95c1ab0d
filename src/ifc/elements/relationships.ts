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

/** Follows relationships in either direction. */
export class Relationships {
  constructor(private readonly model: RecordReader) {}

  /** What `id` is related to: its container, its whole, its type. */
  relating(id: StepId, { entity, relating, related, relatingEntity }: Relationship): StepId[] {
    const { model } = this;
    // This runs for every element and relationship, and `flatMap` is many times slower than a loop.
    const ends: StepId[] = [];
    for (const record of model.referrers(id, entity, related))
      for (const end of recordsAt(model, record, relating, relatingEntity)) ends.push(end);
    return withoutRepeats(ends);
  }

  /** What is related to `id`: its contents, its parts, its occurrences. */
  related(id: StepId, { entity, relating, related }: Relationship): StepId[] {
    const records = this.model.referrers(id, entity, relating);
    return distinct(
      records.flatMap((record) => recordsAt(this.model, record, related, 'IfcObjectDefinition')),
    );
  }
}
