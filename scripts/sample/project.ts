import type { Reference } from '../../src/ifc/values.js';
import { ORIGIN, Shapes, type Point3 } from './shapes.js';
import { StepWriter, type Attributes } from './step-writer.js';

/** A product, with the placement that others may be placed in. */
export interface Placed {
  readonly ref: Reference;
  readonly placement: Reference;
}

export type Identifier = 'Body' | 'Axis' | 'Surface';

export interface Aspect {
  readonly name: string;
  readonly representation: Reference;
}

export interface ProductOptions {
  readonly name: string;
  /** What it is placed relative to. */
  readonly within?: Placed;
  readonly at?: Point3;
  /** The direction of its own x axis. */
  readonly along?: Point3;
  readonly representations?: readonly Reference[];
  readonly aspects?: readonly Aspect[];
  readonly attributes?: Attributes;
}

/** For each one-to-many relationship, the attributes of its one side and of its many side. */
const RELATIONSHIPS = {
  IfcRelAggregates: ['RelatingObject', 'RelatedObjects'],
  IfcRelAssignsToGroup: ['RelatingGroup', 'RelatedObjects'],
  IfcRelAssociatesClassification: ['RelatingClassification', 'RelatedObjects'],
  IfcRelAssociatesMaterial: ['RelatingMaterial', 'RelatedObjects'],
  IfcRelContainedInSpatialStructure: ['RelatingStructure', 'RelatedElements'],
  IfcRelDeclares: ['RelatingContext', 'RelatedDefinitions'],
  IfcRelDefinesByProperties: ['RelatingPropertyDefinition', 'RelatedObjects'],
  IfcRelDefinesByType: ['RelatingType', 'RelatedObjects'],
} as const;

type Relationship = keyof typeof RELATIONSHIPS;

/** The model that is being written: its contexts, its products and what relates them. */
export class Project {
  readonly step = new StepWriter();
  readonly shapes = new Shapes(this.step);
  readonly ref: Reference;
  readonly #context: Reference;
  readonly #links = new Map<string, { kind: Relationship; one: Reference; many: Reference[] }>();
  readonly #layers = new Map<string, Reference[]>();

  constructor(attributes: Attributes) {
    this.#context = this.step.add('IfcGeometricRepresentationContext', {
      ContextType: 'Model',
      CoordinateSpaceDimension: 3,
      Precision: 0.01,
      WorldCoordinateSystem: this.shapes.axes(),
    });
    const units = [
      { UnitType: 'LENGTHUNIT', Prefix: 'MILLI', Name: 'METRE' },
      { UnitType: 'AREAUNIT', Name: 'SQUARE_METRE' },
      { UnitType: 'VOLUMEUNIT', Name: 'CUBIC_METRE' },
      { UnitType: 'PLANEANGLEUNIT', Name: 'RADIAN' },
      { UnitType: 'THERMODYNAMICTEMPERATUREUNIT', Name: 'DEGREE_CELSIUS' },
    ].map((unit) => this.step.add('IfcSIUnit', unit));
    this.ref = this.step.add('IfcProject', {
      ...attributes,
      RepresentationContexts: [this.#context],
      UnitsInContext: this.step.add('IfcUnitAssignment', { Units: [...units, this.#uValueUnit()] }),
    });
  }

  representation(identifier: Identifier, type: string, items: readonly Reference[]): Reference {
    const context = this.step.share('IfcGeometricRepresentationSubContext', {
      ContextIdentifier: identifier,
      ContextType: 'Model',
      ParentContext: this.#context,
      TargetView: identifier === 'Axis' ? 'GRAPH_VIEW' : 'MODEL_VIEW',
    });
    return this.step.add('IfcShapeRepresentation', {
      ContextOfItems: context,
      RepresentationIdentifier: identifier,
      RepresentationType: type,
      Items: items,
    });
  }

  /** A 'Body' representation, on a presentation layer. */
  body(layer: string, type: string, items: readonly Reference[]): Reference {
    const body = this.representation('Body', type, items);
    this.#layers.set(layer, [...(this.#layers.get(layer) ?? []), body]);
    return body;
  }

  /** A named part of a body of swept solids. */
  aspect(name: string, items: readonly Reference[]): Aspect {
    return { name, representation: this.representation('Body', 'SweptSolid', items) };
  }

  addAspects(shape: Reference, aspects: readonly Aspect[]): void {
    for (const { name, representation } of aspects) {
      this.step.add('IfcShapeAspect', {
        ShapeRepresentations: [representation],
        Name: name,
        ProductDefinitional: true,
        PartOfProductDefinitionShape: shape,
      });
    }
  }

  product(entity: string, options: ProductOptions): Placed {
    const placement = this.step.add('IfcLocalPlacement', {
      PlacementRelTo: options.within?.placement,
      RelativePlacement: this.shapes.axes(options.at ?? ORIGIN, [0, 0, 1], options.along),
    });
    const shape =
      options.representations &&
      this.step.add('IfcProductDefinitionShape', { Representations: options.representations });
    if (shape) this.addAspects(shape, options.aspects ?? []);
    const ref = this.step.add(entity, {
      Name: options.name,
      ObjectPlacement: placement,
      Representation: shape,
      ...options.attributes,
    });
    return { ref, placement };
  }

  /** A product that a storey or the site contains. */
  element(entity: string, container: Placed, options: ProductOptions): Placed {
    const element = this.product(entity, { within: container, ...options });
    this.relate('IfcRelContainedInSpatialStructure', container.ref, element.ref);
    return element;
  }

  /** A product that is a part of another. */
  part(entity: string, whole: Placed, options: ProductOptions): Placed {
    const part = this.product(entity, { within: whole, ...options });
    this.relate('IfcRelAggregates', whole.ref, part.ref);
    return part;
  }

  opening(host: Placed, name: string, at: Point3, solid: Reference): Placed {
    const opening = this.product('IfcOpeningElement', {
      name,
      within: host,
      at,
      representations: [this.body('Openings', 'SweptSolid', [solid])],
      attributes: { PredefinedType: 'OPENING' },
    });
    this.step.add('IfcRelVoidsElement', {
      RelatingBuildingElement: host.ref,
      RelatedOpeningElement: opening.ref,
    });
    return opening;
  }

  /** Collected, so that each relationship is written once with all its members. */
  relate(kind: Relationship, one: Reference, member: Reference): void {
    const key = `${kind} ${one.id}`;
    const link = this.#links.get(key) ?? { kind, one, many: [] };
    link.many.push(member);
    this.#links.set(key, link);
  }

  finish(header: readonly string[]): string {
    for (const { kind, one, many } of this.#links.values()) {
      const [oneSide, manySide] = RELATIONSHIPS[kind];
      this.step.add(kind, { [oneSide]: one, [manySide]: many });
    }
    for (const [name, items] of this.#layers) {
      this.step.add('IfcPresentationLayerAssignment', { Name: name, AssignedItems: items });
    }
    return this.step.file(header);
  }

  /** W/(m²·K) */
  #uValueUnit(): Reference {
    const factors = [
      ['POWERUNIT', 'WATT', 1],
      ['LENGTHUNIT', 'METRE', -2],
      ['THERMODYNAMICTEMPERATUREUNIT', 'KELVIN', -1],
    ] as const;
    return this.step.add('IfcDerivedUnit', {
      UnitType: 'THERMALTRANSMITTANCEUNIT',
      Elements: factors.map(([UnitType, Name, Exponent]) =>
        this.step.add('IfcDerivedUnitElement', {
          Unit: this.step.add('IfcSIUnit', { UnitType, Name }),
          Exponent,
        }),
      ),
    });
  }
}
