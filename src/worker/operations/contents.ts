import { classificationsOf } from '../../ifc/elements/classifications.js';
import { detailsOf } from '../../ifc/elements/details.js';
import { identityOf } from '../../ifc/elements/identity.js';
import { layersOf } from '../../ifc/elements/layers.js';
import { materialsOf } from '../../ifc/elements/materials.js';
import {
  catalogOf,
  searchName,
  type CatalogEntry,
  type NameSearch,
} from '../../ifc/elements/properties/catalog.js';
import { RELATIONS, type Relation } from '../../ifc/elements/relations.js';
import { contextOf, mappedRepresentationOf } from '../../ifc/elements/shapes.js';
import { spatialTreeOf, type SpatialNode } from '../../ifc/elements/spatial-tree.js';
import type { ProjectUnit } from '../../ifc/elements/units/units.js';
import type { StepId } from '../../ifc/values.js';
import { compareScalars } from '../../selection/compare.js';
import { setEntityOf, type ValueName } from '../../selection/values.js';
import type { OpenModel } from '../open-model.js';
import { batched } from '../batch.js';

export interface PropertyQuery {
  readonly set?: string | null;
  readonly name?: string | null;
  readonly onlyQuantities: boolean;
}

export interface EntityCount {
  readonly ifcType: string;
  readonly count: number;
}

export const details = batched(({ elements }, id: StepId) => detailsOf(elements, id));

export const related = batched(
  ({ model, elements }, id: StepId, { relation }: { relation: Relation }) =>
    RELATIONS[relation](elements, id).map((other) => identityOf(model, other)),
);

export const properties = batched(
  ({ elements }, id: StepId, { set, name, onlyQuantities }: PropertyQuery) => {
    const found =
      name == null ? elements.properties.of(id) : elements.properties.named({ set, name })(id);
    return found.filter(
      (property) =>
        (set == null || property.set === set) && (!onlyQuantities || property.kind === 'QUANTITY'),
    );
  },
);

export const materials = batched(({ elements }, id: StepId) => materialsOf(elements, id));

export const classifications = batched(({ elements }, id: StepId) =>
  classificationsOf(elements, id),
);

export const layers = batched(({ elements }, id: StepId) => layersOf(elements, id));

export const representationContext = batched(({ model }, id: StepId) => contextOf(model, id));

export const mappedRepresentation = batched(({ model }, id: StepId) =>
  mappedRepresentationOf(model, id),
);

export function projectUnits({ elements }: OpenModel): ProjectUnit[] {
  return elements.units.assigned();
}

export function spatialTree({ elements }: OpenModel): SpatialNode[] {
  return spatialTreeOf(elements);
}

export function entityCounts({ model }: OpenModel): EntityCount[] {
  return [...model.countsByEntity()]
    .map(([ifcType, count]) => ({ ifcType, count }))
    .sort((a, b) => b.count - a.count || compareScalars(a.ifcType, b.ifcType));
}

export function propertyCatalog(open: OpenModel): CatalogEntry[] {
  return catalogOf(open.elements, () => open.checkpoint()).sort(
    (a, b) => compareScalars(a.set, b.set) || compareScalars(a.name, b.name),
  );
}

export function propertyNameSearch(open: OpenModel, name: ValueName): NameSearch {
  return searchName(open.elements, name, () => open.checkpoint(), setEntityOf(name.source));
}
