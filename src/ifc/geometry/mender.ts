import type { NewRecord } from '../reader/encode.js';
import type { Entity } from '../schema/schema.js';
import type { StepId } from '../values.js';
import { APPROXIMATIONS, MISSING_RECORD } from './approximations.js';
import type { Rule, Rules, ShapeContext } from './shape-context.js';
import { SUBSTITUTES } from './substitutes.js';

/** What is still wrong with some records, and with all that they refer to, once they are mended. */
interface Faults {
  /** They lead back to themselves. */
  readonly isEndless: boolean;
  readonly approximate: string | null;
}

const SOUND: Faults = { isEndless: false, approximate: null };
const ENDLESS: Faults = { isEndless: true, approximate: null };
const MAX_DEPTH = 1000;

// Records that lead to nothing that needs mending, and that hold most of a model's bulk.
const LEAVES = new Set([
  'IfcCartesianPoint',
  'IfcDirection',
  'IfcFace',
  'IfcIndexedPolygonalFace',
  'IfcIndexedPolygonalFaceWithVoids',
]);

/** Prepares shapes and placements for web-ifc, each record once and only when it is needed. */
export class Mender {
  /** What web-ifc is to be given in place of the records that were mended. */
  readonly substitutes = new Map<StepId, NewRecord>();
  readonly #faults = new Map<StepId, Faults>();

  constructor(private readonly context: ShapeContext) {}

  mend(ids: readonly StepId[], depth = 0): Faults {
    let found = SOUND;
    for (const id of ids) {
      const faults = this.#mendOne(id, depth);
      if (faults.isEndless) return faults;
      if (found === SOUND) found = faults;
    }
    return found;
  }

  #mendOne(id: StepId, depth: number): Faults {
    const entity = this.context.model.entityOf(id);
    if (!entity) return { ...SOUND, approximate: MISSING_RECORD };
    if (LEAVES.has(entity.name)) return SOUND;
    let faults = this.#faults.get(id);
    if (!faults) {
      // While its own references are followed, to reach it again is to have gone round.
      this.#faults.set(id, ENDLESS);
      faults = depth > MAX_DEPTH ? ENDLESS : this.#mendNew(id, entity, depth);
      this.#faults.set(id, faults);
    }
    return faults;
  }

  #mendNew(id: StepId, entity: Entity, depth: number): Faults {
    const { context } = this;
    const inner = this.mend(this.#referencesOf(id, entity), depth + 1);
    if (inner.isEndless) return inner;
    const substitute = ruleFor(SUBSTITUTES, entity)?.(context, id);
    if (substitute) this.substitutes.set(id, substitute);
    const approximate = ruleFor(APPROXIMATIONS, entity)?.(context, id);
    return approximate ? { ...SOUND, approximate } : inner;
  }

  #referencesOf(id: StepId, { name, lineage }: Entity): readonly StepId[] {
    const { model } = this.context;
    if (lineage.has('IfcRepresentation')) return model.referencesAt(id, 'Items');
    // The substitutes of these two refer to nothing in the file.
    return name === 'IfcGridPlacement' || name === 'IfcLinearPlacement'
      ? []
      : model.referencesOf(id);
  }
}

function ruleFor<T>(rules: Rules<T>, entity: Entity | undefined): Rule<T> | undefined {
  return entity && (rules[entity.name] ?? ruleFor(rules, entity.supertype));
}
