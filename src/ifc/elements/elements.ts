import type { RecordReader } from '../model.js';
import { numberOf, type StepId } from '../values.js';
import { nearestAncestor, type Step } from './ancestors.js';
import { Properties } from './properties/properties.js';
import { ifcTypeOf, isA, textAt } from './records.js';
import {
  ADHERES,
  AGGREGATES,
  CONTAINS,
  FILLS,
  HAS_PORT,
  NESTS,
  PROJECTS,
  Relationships,
  TYPES,
  VOIDS,
} from './relationships.js';
import { toSi, Units } from './units/units.js';

export interface PresentationLayer {
  readonly expressId: StepId;
  readonly name: string | null;
  readonly description: string | null;
  readonly identifier: string | null;
}

/** The first of these that an element has places it in the building. */
const PLACED_BY = [CONTAINS, AGGREGATES, NESTS, VOIDS, FILLS, PROJECTS, ADHERES, HAS_PORT];

/** The indexes over the elements of one model revision. Each is built when it is first needed. */
export class Elements {
  readonly relationships: Relationships;
  readonly units: Units;
  readonly properties: Properties;
  /** The nearest spatial element above: a space, a storey, a building, a part of a road. */
  readonly containerOf: Step;
  readonly #storeyAbove: Step;
  // A layer's record lists all that lies on it, and is too long to decode for each element.
  readonly #layers = new Map<StepId, PresentationLayer>();
  readonly #searchTexts = new Map<StepId, string>();
  #byGlobalId: Map<string, StepId[]> | undefined;

  constructor(readonly model: RecordReader) {
    this.relationships = new Relationships(model);
    this.units = new Units(model);
    this.properties = new Properties(model, this.relationships, this.units);
    this.containerOf = nearestAncestor(
      (id) => this.#parentOf(id),
      (id) => this.isSpatial(id),
    );
    this.#storeyAbove = nearestAncestor(this.containerOf, (id) => this.#isStorey(id));
  }

  /** Also through aggregation, nesting, openings and fillings. Null for a storey itself. */
  storeyOf(id: StepId): StepId | null {
    return this.#isStorey(id) ? null : this.#storeyAbove(id);
  }

  /** Ascending. More than one only in a faulty model. */
  withGlobalId(globalId: string): readonly StepId[] {
    this.#byGlobalId ??= indexByGlobalId(this.model);
    return this.#byGlobalId.get(globalId) ?? [];
  }

  typeOf(id: StepId): StepId | null {
    return this.relationships.relating(id, TYPES)[0] ?? null;
  }

  /** A length attribute in metres; null if it is unset, or if the project's unit is not known. */
  metresAt(id: StepId, attribute: string): number | null {
    const length = numberOf(this.model.attribute(id, attribute));
    return length === null ? null : toSi(length, this.units.ofMeasure('IfcLengthMeasure'));
  }

  /** All that people know an element by, in lower case. Kept, as a search runs on every keystroke. */
  searchTextOf(id: StepId): string {
    let text = this.#searchTexts.get(id);
    if (text === undefined) {
      const texts = ['Name', 'LongName', 'GlobalId', 'Tag'].map((name) =>
        textAt(this.model, id, name),
      );
      text = [...texts, ifcTypeOf(this.model, id)].join(' ').toLowerCase().normalize();
      this.#searchTexts.set(id, text);
    }
    return text;
  }

  layer(id: StepId): PresentationLayer {
    const layer = this.#layers.get(id) ?? {
      expressId: id,
      name: textAt(this.model, id, 'Name'),
      description: textAt(this.model, id, 'Description'),
      identifier: textAt(this.model, id, 'Identifier'),
    };
    this.#layers.set(id, layer);
    return layer;
  }

  isSpatial(id: StepId): boolean {
    // IFC2X3 has only the second.
    return (
      isA(this.model, id, 'IfcSpatialElement') || isA(this.model, id, 'IfcSpatialStructureElement')
    );
  }

  #isStorey(id: StepId): boolean {
    return isA(this.model, id, 'IfcBuildingStorey');
  }

  #parentOf(id: StepId): StepId | null {
    for (const relationship of PLACED_BY) {
      const parent = this.relationships.relating(id, relationship).find((other) => other !== id);
      if (parent !== undefined) return parent;
    }
    return null;
  }
}

function indexByGlobalId(model: RecordReader): Map<string, StepId[]> {
  const index = new Map<string, StepId[]>();
  for (const id of model.idsOf('IfcObjectDefinition')) {
    const globalId = textAt(model, id, 'GlobalId');
    if (globalId === null) continue;
    const others = index.get(globalId);
    if (others) others.push(id);
    else index.set(globalId, [id]);
  }
  return index;
}
