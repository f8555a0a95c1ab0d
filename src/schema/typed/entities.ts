import type { FieldMap, ObjectRef, OutputType, TypeParam } from '@pothos/core';
import type { Form } from '../../ifc/schema/merged-forms.js';
import type { MergedAttribute, MergedEntity } from '../../ifc/schema/merged.js';
import type { GraphQLContext } from '../../resolvers/context.js';
import { inForm } from '../../resolvers/record-values.js';
import { attributeOf, type EntityNode } from '../../resolvers/records.js';
import { builder, type AllTypes } from '../builder.js';
import { LogicalRef } from '../logical.js';
import { defineEntityInterface, EntityRef, SelectValueRef } from './common.js';
import { describeAttribute, describeEntity, fieldName } from './wording.js';

type Resolver = (node: EntityNode, args: unknown, context: GraphQLContext) => unknown;
type Fields = PothosSchemaTypes.FieldBuilder<AllTypes, EntityNode>;

const TYPE_OF_KIND = {
  text: 'String',
  // Int holds 32 bits, and a time stamp or a count in a file may need more.
  number: 'Float',
  boolean: 'Boolean',
  logical: LogicalRef,
  json: 'JSON',
  select: SelectValueRef,
  record: EntityRef,
} as const;

const ID_IS_NO_KEY =
  'Use idAttribute. Apollo and urql take a field named id for a cache key, and this one is not unique.';

/** Each type with the attributes that it introduces. `inheritAfterBuild` adds the rest. */
export function defineEntities(entities: readonly MergedEntity[]): void {
  const typeOfRecords = new Map(
    entities.flatMap((type) =>
      type.isInterface ? [] : type.versions.map((version) => [version, type] as const),
    ),
  );
  const resolveType = ({ entity }: EntityNode): string | undefined =>
    typeOfRecords.get(entity)?.name;
  const refs = new Map<string | undefined, OutputType<AllTypes>>();

  const resolverOf = ({ declarations, form }: MergedAttribute): Resolver => {
    const spellings = [...new Set(declarations.map(({ attribute }) => attribute.name))];
    const accepts = ({ entity }: EntityNode): boolean =>
      form.entity === undefined ||
      form.entity === entity.name ||
      typeOfRecords.get(entity)?.supertypes.has(form.entity) === true;
    return (node, _args, context) => {
      const { attributes, inverses } = node.entity;
      const name = spellings.find((each) => attributes.has(each) || inverses.has(each));
      if (name === undefined) return null;
      return attributeOf(context, node, name).then((value) => inForm(value, form, node, accepts));
    };
  };

  const fieldsOf = (type: MergedEntity, t: Fields): FieldMap => {
    const fields: FieldMap = {};
    for (const attribute of type.attributes) {
      const own = attribute.declarations.filter(({ entity }) => entity === type.name);
      if (own.length === 0) continue;
      const { form } = attribute;
      const options = {
        // The type is known only at run time, so the compiler is told of one that takes anything.
        type: listOf(t, refs.get(form.entity) ?? TYPE_OF_KIND[form.kind], form) as 'JSON',
        nullable: true,
        description: describeAttribute(own),
        resolve: resolverOf(attribute),
      } as const;
      const name = fieldName(attribute.name);
      const deprecationReason = name === 'id' ? ID_IS_NO_KEY : undefined;
      fields[name] = t.field({ ...options, deprecationReason });
      if (deprecationReason) fields.idAttribute = t.field(options);
    }
    return fields;
  };

  defineEntityInterface(resolveType);
  for (const { name, isInterface } of entities) {
    refs.set(name, isInterface ? builder.interfaceRef(name) : builder.objectRef(name));
  }
  for (const type of entities) {
    const options = { description: describeEntity(type), fields: (t: Fields) => fieldsOf(type, t) };
    const ref = refs.get(type.name);
    if (type.isInterface)
      builder.interfaceType(ref as typeof EntityRef, { ...options, resolveType });
    else builder.objectType(ref as ObjectRef<AllTypes, EntityNode>, options);
  }
}

/** A member that does not fit is null in its place, so that the others keep theirs. */
function listOf(t: Fields, member: OutputType<AllTypes>, { depth }: Form): unknown {
  let type: TypeParam<AllTypes> = member;
  for (let level = 0; level < depth; level++) type = t.listRef(type, { nullable: true });
  return type;
}
