import * as graphql from 'graphql';
import { cached } from '../../../common/cached.js';
import type { Meter } from './meter.js';
import type { MeteredField as Field } from './read-ahead.js';

/** The key under which a request's context holds its meter. A subscription has none. */
export const METER = Symbol('meter');

const { SchemaMetaFieldDef, TypeMetaFieldDef, TypeNameMetaFieldDef } = graphql;
const META_FIELDS = [SchemaMetaFieldDef, TypeMetaFieldDef, TypeNameMetaFieldDef];
const views = new Map<graphql.GraphQLSchema, graphql.GraphQLSchema>();

/**
 * Sends every field past the meter, those of introspection too, whose types have cycles like ours.
 * graphql-js shares those among all schemas, and finds `__schema`, `__type` and `__typename` by
 * name. So the query is pointed at metered copies, under names that no client can spell.
 */
export function metered(args: graphql.ExecutionArgs): graphql.ExecutionArgs {
  const Field = ({ name, alias = name, ...node }: graphql.FieldNode): unknown =>
    name.value.startsWith('__')
      ? { ...node, alias, name: { ...name, value: `${name.value}*` } }
      : undefined;
  const schema = cached(views, args.schema, () => meteredView(args.schema));
  const hasNone = args.document.loc?.source.body.includes('__') === false;
  const document = hasNone ? args.document : graphql.visit(args.document, { Field });
  return { ...args, schema, document };
}

function meteredView(schema: graphql.GraphQLSchema): graphql.GraphQLSchema {
  const types = Object.values(schema.getTypeMap()).filter(graphql.isObjectType);
  // The copies of the introspection types, and of all fields: many of our types share a field.
  const copies = new Map<unknown, unknown>();
  for (const type of types.filter(graphql.isIntrospectionType)) {
    const fields = { ...type.getFields() };
    copies.set(type, overlay(type, { getFields: () => fields }));
  }
  const copyOf = <T>(type: T): T =>
    graphql.isWrappingType(type)
      ? overlay(type, { ofType: copyOf(type.ofType) })
      : ((copies.get(type) ?? type) as T);
  const meter = (field: Field): Field =>
    cached(copies, field, () => ({
      ...field,
      type: copyOf(field.type),
      resolve: meteredResolver(field),
      unmetered: field.resolve,
    })) as Field;

  const standIns = Object.create(null) as Record<string, Field>;
  for (const field of META_FIELDS) standIns[`${field.name}*`] = meter(field);
  for (const fields of types.map((type) => copyOf(type).getFields())) {
    for (const field of Object.values(fields)) fields[field.name] = meter(field);
    // The executor finds an inherited field, and introspection does not list it.
    Object.setPrototypeOf(fields, standIns);
  }
  return overlay(schema, { getType: (name: string) => copyOf(schema.getType(name)) });
}

function overlay<T extends object>(base: T, own: object): T {
  return Object.create(base, Object.getOwnPropertyDescriptors(own)) as T;
}

function meteredResolver({
  type,
  resolve = graphql.defaultFieldResolver,
}: Field): Field['resolve'] {
  const isLeaf = graphql.isLeafType(graphql.getNamedType(type));
  return (source, args, context, info) => {
    const meter = (context as Record<symbol, Meter | undefined>)[METER];
    const run = (): unknown => resolve(source, args, context, info);
    return meter ? meter.resolve(run, isLeaf, context, info) : run();
  };
}
