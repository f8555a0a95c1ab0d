import { cached } from '../../common/cached.js';
import type { RecordReader } from '../model.js';
import type { StepId } from '../values.js';
import { distinct, isA } from './records.js';
import {
  AGGREGATES,
  DECLARES,
  DEFINES,
  GROUPS,
  HAS_MATERIAL,
  NESTS,
  PLACED_BY,
  Relationships,
  TYPES,
} from './relationships.js';

/** Records that belong to the record which they point at: the entity, and its attribute. */
const ATTACHED = [
  ['IfcMaterialProperties', 'Material'],
  ['IfcProfileProperties', 'ProfileDefinition'],
  ['IfcShapeAspect', 'PartOfProductDefinitionShape'],
] as const;

/** Which project or project library, which IFC calls a context, a record belongs to. */
export class Contexts {
  /** The projects, and then the libraries. */
  readonly all: readonly StepId[];
  /** The projects or, in a file that has none, the libraries that lie in no other. */
  readonly outermost: readonly StepId[];
  readonly #relationships: Relationships;
  #owners: Map<StepId, readonly StepId[]> | undefined;

  constructor(private readonly model: RecordReader) {
    this.#relationships = new Relationships(model);
    const projects = model.idsOf('IfcProject');
    this.all = distinct([...projects, ...model.idsOf('IfcContext')]);
    const unnested = this.all.filter((id) => this.parentOf(id) === undefined);
    this.outermost = projects.length > 0 ? projects : unnested;
  }

  /** The context that a library lies in. */
  parentOf(library: StepId): StepId | undefined {
    if (isA(this.model, library, 'IfcProject')) return undefined;
    return [DECLARES, NESTS, AGGREGATES]
      .flatMap((relationship) => this.#relationships.relating(library, relationship))
      .find((other) => other !== library && isA(this.model, other, 'IfcContext'));
  }

  /** There are several if contexts share the record, or if nothing says whose it is. */
  of(id: StepId): readonly StepId[] {
    return (this.#owners ??= this.#findOwners()).get(id) ?? this.outermost;
  }

  #findOwners(): Map<StepId, readonly StepId[]> {
    const owners = new Map<StepId, readonly StepId[]>();
    // A project only uses what it shares with a library, so the libraries claim first.
    const libraries = this.all.filter((id) => !this.outermost.includes(id));
    for (const claimants of [libraries, this.outermost.length > 1 ? this.outermost : []]) {
      const taken = new Set(owners.keys());
      for (const context of claimants) {
        // Millions of records have the same owners, and share one list of them.
        const joined = new Map<readonly StepId[] | undefined, readonly StepId[]>();
        for (const id of this.#reachedFrom(context, taken)) {
          const others = owners.get(id);
          const sharers = cached(joined, others, () => [...(others ?? []), context]);
          owners.set(id, sharers);
        }
      }
    }
    return owners;
  }

  /** What a context declares or contains, and all that this is described by. */
  #reachedFrom(context: StepId, taken: ReadonlySet<StepId>): Set<StepId> {
    const reached = new Set([context]);
    for (const id of reached) {
      for (const next of this.#linkedTo(id)) {
        if (!reached.has(next) && !taken.has(next) && this.#mayBelong(next, context)) {
          reached.add(next);
        }
      }
    }
    return reached;
  }

  #linkedTo(id: StepId): StepId[] {
    const { model } = this;
    const attached = ATTACHED.flatMap(([entity, end]) => model.referrers(id, entity, end));
    const records = model.referencesOf(id).concat(attached);
    if (!isA(model, id, 'IfcObjectDefinition')) return records;
    const links = this.#relationships;
    return records.concat(
      model.referrers(id, DECLARES.entity, DECLARES.relating),
      PLACED_BY.flatMap((each) => links.related(id, each)),
      [TYPES, DEFINES, HAS_MATERIAL, GROUPS].flatMap((each) => links.relating(id, each)),
    );
  }

  /** A context is its own, and what one declares is no other's. */
  #mayBelong(id: StepId, context: StepId): boolean {
    const { model } = this;
    if (isA(model, id, 'IfcContext') || isA(model, id, 'IfcProject')) return false;
    const declarers = isA(model, id, 'IfcRepresentationContext')
      ? model.referrers(id, 'IfcProject', 'RepresentationContexts')
      : this.#relationships.relating(id, DECLARES);
    return declarers.length === 0 || declarers.includes(context);
  }
}
