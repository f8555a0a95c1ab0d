import { alternativesOf, formMerger, type Alternative, type Form } from './merged-forms.js';
import { kindsOfEntities, mergeHierarchy, type MergedType } from './merged-hierarchy.js';
import {
  allSchemas,
  type Attribute,
  type DeclaredType,
  type Entity,
  type IfcSchema,
  type InverseAttribute,
} from './schema.js';

/** An attribute as one schema declares it, on the entity that introduces it. */
export interface Declaration {
  readonly schema: IfcSchema;
  readonly entity: string;
  readonly attribute: Attribute | InverseAttribute;
}

/** The declarations of one name that meet in some type, and so must have one form. */
export interface MergedAttribute {
  readonly name: string;
  readonly form: Form;
  readonly declarations: readonly Declaration[];
}

export interface MergedEntity extends MergedType {
  /** Those of all its versions and of all its supertypes, the inherited ones first. */
  readonly attributes: readonly MergedAttribute[];
}

/**
 * IFC2X3, IFC4 and IFC4X3 as one hierarchy, in which a subtype agrees with all its supertypes.
 * Spellings with one field name, such as UrlReference and URLReference, are one attribute.
 */
export function mergeSchemas(fieldName: (attribute: string) => string): MergedEntity[] {
  const kinds = kindsOfEntities();
  const types = new Map(mergeHierarchy(kinds).map((type) => [type.name, type]));
  const groups = new Groups();
  const known = new Map<MergedType, Map<string, DeclaredType>>();

  // An inherited attribute shares its `type` with its declaration, which makes that a key.
  const attributesOf = (type: MergedType | undefined): Map<string, DeclaredType> => {
    const found = (type && known.get(type)) ?? new Map<string, DeclaredType>();
    if (!type || known.has(type)) return found;
    const add = (key: DeclaredType, name: string): void => {
      const other = found.get(name);
      if (other) groups.join(other, key);
      else found.set(name, key);
    };
    for (const supertype of type.supertypes) attributesOf(types.get(supertype)).forEach(add);
    for (const { name, type: key } of type.versions.flatMap(membersOf)) add(key, fieldName(name));
    known.set(type, found);
    return found;
  };
  types.forEach(attributesOf);

  const merged = mergeAttributes(groups.all(), formMerger(kinds));
  return [...types.values()].map((type) => ({
    ...type,
    attributes: [...attributesOf(type).values()].flatMap((key) => merged.get(key) ?? []),
  }));
}

function membersOf(entity: Entity | undefined): (Attribute | InverseAttribute)[] {
  return entity ? [...entity.attributes.values(), ...entity.inverses.values()] : [];
}

/** Disjoint sets of declarations, each alone to begin with. */
class Groups {
  readonly #groups = new Map<DeclaredType, Declaration[]>();

  constructor() {
    for (const schema of allSchemas()) {
      for (const entity of schema.entities) {
        const inherited = new Set(membersOf(entity.supertype).map(({ type }) => type));
        for (const attribute of membersOf(entity)) {
          if (inherited.has(attribute.type)) continue;
          this.#groups.set(attribute.type, [{ schema, entity: entity.name, attribute }]);
        }
      }
    }
  }

  join(one: DeclaredType, other: DeclaredType): void {
    if (one === other) return;
    const [kept = [], moved = []] = [this.#groups.get(one), this.#groups.get(other)];
    if (kept === moved) return;
    for (const declaration of moved) {
      kept.push(declaration);
      this.#groups.set(declaration.attribute.type, kept);
    }
  }

  all(): Declaration[][] {
    return [...new Set(this.#groups.values())];
  }
}

function mergeAttributes(
  groups: readonly Declaration[][],
  formOf: (alternatives: readonly Alternative[]) => Form,
): Map<DeclaredType, MergedAttribute> {
  const attributes = groups.map((declarations) => ({
    name: declarations[0]?.attribute.name ?? '',
    form: formOf(declarations.flatMap(allowedBy)),
    declarations,
  }));
  // Two types under one name cannot be selected side by side, and this pair need not differ.
  const logicals = attributes.filter(({ form }) => form.kind === 'logical').map(({ name }) => name);
  for (const each of attributes) {
    if (each.form.kind === 'boolean' && logicals.includes(each.name)) {
      each.form = { ...each.form, kind: 'logical' };
    }
  }
  return new Map(
    attributes.flatMap((each) => each.declarations.map(({ attribute }) => [attribute.type, each])),
  );
}

/** An inverse is always a list: a file can point here twice where the schema allows once. */
function allowedBy({ schema, attribute }: Declaration): Alternative[] {
  const alternatives = alternativesOf(schema, attribute.type);
  return 'index' in attribute ? alternatives : alternatives.map((each) => ({ ...each, depth: 1 }));
}
