import type { StepId } from '../values.js';
import { readClassification, type Classification } from './classifications.js';
import type { Elements } from './elements.js';
import { overlay } from './properties/properties.js';
import type { Property } from './properties/property.js';
import { distinct, recordsAt } from './records.js';

// A `definition` is the record of one use of a material: a layer, a profile, a constituent, or else
// the IfcMaterial itself.

export const MATERIAL_DEFINITIONS = [
  'IfcMaterial',
  'IfcMaterialLayer',
  'IfcMaterialProfile',
  'IfcMaterialConstituent',
];

/** The definition's own, then those of its material that it does not override. */
export function materialPropertiesOf(elements: Elements, definition: StepId): readonly Property[] {
  const { model, properties } = elements;
  const [own = [], inherited = []] = withMaterial(elements, definition).map((holder) =>
    model
      .referrers(holder, 'IfcMaterialProperties', 'Material')
      .flatMap((setId) => properties.sets.read(setId)),
  );
  return overlay(own, inherited);
}

/** Those of the cross section of an IfcMaterialProfile. */
export function profilePropertiesOf(
  { model, properties }: Elements,
  definition: StepId,
): Property[] {
  return recordsAt(model, definition, 'Profile')
    .flatMap((profile) => model.referrers(profile, 'IfcProfileProperties', 'ProfileDefinition'))
    .flatMap((setId) => properties.sets.read(setId));
}

/** IFC2X3 has only the second of the two relationships, and later schemas keep it. */
export function materialClassificationsOf(
  elements: Elements,
  definition: StepId,
): Classification[] {
  const { model } = elements;
  const references = withMaterial(elements, definition).flatMap((holder) => [
    ...model
      .referrers(holder, 'IfcExternalReferenceRelationship', 'RelatedResourceObjects')
      .flatMap((link) => recordsAt(model, link, 'RelatingReference', 'IfcClassificationReference')),
    ...model
      .referrers(holder, 'IfcMaterialClassificationRelationship', 'ClassifiedMaterial')
      .flatMap((link) => recordsAt(model, link, 'MaterialClassifications')),
  ]);
  return distinct(references).map((id) => ({ ...readClassification(model, id), fromType: false }));
}

function withMaterial({ model }: Elements, definition: StepId): StepId[] {
  return [definition, ...recordsAt(model, definition, 'Material', 'IfcMaterial')];
}
