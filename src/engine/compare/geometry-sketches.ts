import { cached } from '../../common/cached.js';
import { isA, numberAt, recordAt } from '../../ifc/elements/records.js';
import type { RecordReader } from '../../ifc/model.js';
import type { Attribute } from '../../ifc/schema/schema.js';
import { isList, isReference, type StepId, type Value } from '../../ifc/values.js';
import type { Signature } from './signature.js';
import { Sketch } from './sketch.js';

/** Labels change no shape. A line's pace is a matter of units, and goes into the parameters along it. */
const IGNORED = new Set(['Name', 'Description', 'ProfileName', 'ContextOfItems', 'Magnitude']);
const MAX_KEPT = 100_000;
const PARAMETER = 'IfcParameterValue';

/** Sketches geometry as its records describe it, in SI. It meshes nothing. */
export class GeometrySketches {
  /** Null while the records that one refers to are being sketched. */
  readonly #sketches = new Map<StepId, Sketch | null>();
  /** Null for an integer. */
  readonly #factors = new Map<string, number | null>();

  constructor(
    private readonly model: RecordReader,
    private readonly factorOf: (valueType: string) => number,
  ) {}

  /** Records with all that they refer to. It has its own stack, as cuts are chained by the thousand. */
  signatureOf(roots: readonly StepId[]): Signature {
    const sketches = this.#sketches;
    if (sketches.size > MAX_KEPT) sketches.clear();
    const pending = [...roots];
    for (let id; (id = pending.at(-1)) !== undefined;) {
      if (!sketches.has(id)) {
        sketches.set(id, null);
        for (const each of this.model.referencesOf(id)) if (!sketches.has(each)) pending.push(each);
      } else {
        if (!sketches.get(id)) sketches.set(id, this.#sketch(id));
        pending.pop();
      }
    }
    const whole = new Sketch();
    for (const root of roots) whole.add(this.#sketchOf(root));
    return whole.signature;
  }

  /** A reference that runs in a circle leads to nothing. */
  #sketchOf(id: StepId): Sketch {
    return this.#sketches.get(id) ?? new Sketch();
  }

  #sketch(id: StepId): Sketch {
    const sketch = new Sketch();
    const entity = this.model.entityOf(id);
    sketch.addText(entity?.name ?? '');
    for (const attribute of entity?.attributes.values() ?? []) {
      // A set attribute goes by its name, so that one which a later schema adds changes nothing.
      if (IGNORED.has(attribute.name) || !this.model.isSet(id, attribute.name)) continue;
      sketch.addText(attribute.name);
      this.#addAttribute(sketch, id, attribute);
    }
    return sketch;
  }

  #addAttribute(sketch: Sketch, id: StepId, { name, type }: Attribute): void {
    const value = this.model.attribute(id, name);
    const isUnordered = type.aggregates[0]?.kind === 'SET' || name === 'Representations';
    if (!isUnordered || !isList(value) || value.length < 2)
      return this.#add(sketch, id, value, this.#factorIn(id, type.name));
    const parts = value.map((member) => {
      if (isReference(member)) return this.#sketchOf(member.id);
      const part = new Sketch();
      this.#add(part, id, member, this.#factorIn(id, type.name));
      return part;
    });
    sketch.addUnordered(parts);
  }

  #add(sketch: Sketch, id: StepId, value: Value, factor: number | null): void {
    if (typeof value === 'number') {
      if (factor === null) sketch.addInteger(value);
      else sketch.addReal(value * factor);
    } else if (typeof value !== 'object' || value === null) sketch.addText(String(value));
    else if (isList(value)) {
      sketch.addInteger(value.length);
      for (const member of value) this.#add(sketch, id, member, factor);
    } else if (value.kind === 'reference') sketch.add(this.#sketchOf(value.id));
    else if (value.kind === 'enumeration') sketch.addText(value.value);
    else {
      sketch.addText(value.type);
      this.#add(sketch, id, value.value, this.#factorIn(id, value.type));
    }
  }

  #factorIn(id: StepId, valueType: string): number | null {
    if (valueType === PARAMETER) return this.#parameterFactor(id);
    return cached(this.#factors, valueType, () => {
      const { schema } = this.model;
      let name = valueType;
      for (let type = schema.type(name); type?.kind === 'defined'; type = schema.type(name))
        name = type.underlying.name;
      return name === 'INTEGER' ? null : this.factorOf(valueType);
    });
  }

  /** A parameter is an angle on a circle or an ellipse, and a multiple of its vector on a line. */
  #parameterFactor(id: StepId): number {
    const { model } = this;
    const curve = recordAt(model, id, 'BasisCurve') ?? recordAt(model, id, 'Directrix');
    if (isA(model, curve, 'IfcConic')) return this.factorOf('IfcPlaneAngleMeasure');
    const pace = numberAt(model, recordAt(model, curve, 'Dir'), 'Magnitude');
    return pace === null ? 1 : pace * this.factorOf('IfcLengthMeasure');
  }
}
