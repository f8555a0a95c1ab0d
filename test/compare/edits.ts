import { StepRecord, type StepModel, type Term } from './step-model.js';

/** Edits one element and no other, and gives the names of the differences that this must make. */
type Edit = (model: StepModel, element: StepRecord) => string[] | 'REMOVED';

/** The records that give a shape its size. */
function sizesIn(term: Term): StepRecord[] {
  if (Array.isArray(term)) return term.flatMap(sizesIn);
  if (!(term instanceof StepRecord) || term.isA('IfcRepresentationContext')) return [];
  return term.isA('IfcCartesianPoint') || term.isA('IfcCartesianPointList')
    ? [term]
    : sizesIn(term.terms);
}

/** Two millimetres, in the model's unit. */
function stepIn(model: StepModel) {
  const units: StepRecord[] = model.all('IfcUnitAssignment')[0].get('Units');
  const length = units.find((each) => each.get('UnitType') === '.LENGTHUNIT.')!;
  return length.get('Prefix') === '.MILLI.' ? 2 : 0.002;
}

export const EDITS: Record<string, Edit> = {
  rename(_, element) {
    element.set('Name', "'Renamed'");
    return ['Name'];
  },
  remove(model, element) {
    model.unlink(element);
    model.records = model.records.filter((each) => each !== element);
    return 'REMOVED';
  },
  addProperty(model, element) {
    const NominalValue = { type: 'IFCLENGTHMEASURE', of: '5.' };
    const HasProperties = [model.add('IfcPropertySingleValue', { Name: "'Gap'", NominalValue })];
    const set = model.add('IfcPropertySet', { Name: "'Added'", HasProperties });
    model.add('IfcRelDefinesByProperties', {
      RelatedObjects: [element],
      RelatingPropertyDefinition: set,
    });
    return ['Added.Gap'];
  },
  retype(model, element) {
    // The new type has all that the old one has, but for its name.
    const old = model
      .all('IfcRelDefinesByType')
      .find((each) => each.get('RelatedObjects').includes(element))
      ?.get('RelatingType');
    const type = model.add(old?.entity ?? 'IfcTypeObject');
    if (old) type.terms = [type.terms[0], ...old.terms.slice(1)];
    for (const each of model.all('IfcRelationship')) {
      const related = each.get('RelatedObjects');
      if (Array.isArray(related) && related.includes(old)) related.push(type);
    }
    model.unlink(element, 'IfcRelDefinesByType');
    model.add('IfcRelDefinesByType', {
      RelatedObjects: [element],
      RelatingType: type.set('Name', "'Other'"),
    });
    return ['type'];
  },
  changeMaterial(model, element) {
    model.unlink(element, 'IfcRelAssociatesMaterial');
    const RelatingMaterial = model.add('IfcMaterial', { Name: "'Cork'" });
    model.add('IfcRelAssociatesMaterial', { RelatedObjects: [element], RelatingMaterial });
    return ['material'];
  },
  classify(model, element) {
    const RelatingClassification = model.add('IfcClassificationReference', { Name: "'Added'" });
    model.add('IfcRelAssociatesClassification', {
      RelatedObjects: [element],
      RelatingClassification,
    });
    return ['classification'];
  },
  changeContainer(model, element) {
    model.unlink(element, 'IfcRelContainedInSpatialStructure');
    const [RelatingStructure] = model.all('IfcBuilding');
    model.add('IfcRelContainedInSpatialStructure', {
      RelatedElements: [element],
      RelatingStructure,
    });
    return ['container'];
  },
  move(model, element) {
    const Location = model.add('IfcCartesianPoint', {
      Coordinates: ['0.', stepIn(model).toFixed(3), '0.'],
    });
    const RelativePlacement = model.add('IfcAxis2Placement3D', { Location });
    const PlacementRelTo = element.get('ObjectPlacement');
    element.set(
      'ObjectPlacement',
      model.add('IfcLocalPlacement', { PlacementRelTo, RelativePlacement }),
    );
    return ['placement'];
  },
  reshape(model, element) {
    element.set('Representation', model.copy(element.get('Representation')));
    const [{ terms }] = model.shuffled(sizesIn(element.get('Representation')));
    const point = (Array.isArray(terms[0][0]) ? terms[0][0] : terms[0]) as string[];
    point[0] = (Number(point[0]) + stepIn(model)).toFixed(12);
    return ['shape'];
  },
};

/** The elements that every edit suits: they stand in a storey, have a shape, and nothing hangs on them. */
export function editable(model: StepModel): StepRecord[] {
  const bound = new Set(
    ['IfcRelDecomposes', 'IfcRelVoidsElement', 'IfcRelFillsElement'].flatMap((entity) =>
      model.all(entity).flatMap(({ terms }) => terms.flat()),
    ),
  );
  return model
    .all('IfcRelContainedInSpatialStructure')
    .filter((each) => each.get('RelatingStructure').isA('IfcBuildingStorey'))
    .flatMap((each) => each.get('RelatedElements'))
    .filter((each) => !bound.has(each) && sizesIn(each.get('Representation')).length > 0);
}
