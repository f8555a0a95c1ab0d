import {
  defaultFieldResolver,
  getNamedType,
  isLeafType,
  isObjectType,
  TypeNameMetaFieldDef,
  type GraphQLField,
  type GraphQLSchema,
} from 'graphql';
import type { Meter } from './meter.js';

/** The key under which a request's context holds its meter. */
export const METER = Symbol('meter');

// Types share fields, and servers share the schema.
const metered = new WeakSet<object>();

/**
 * Sends every field past the meter of its request, those of introspection too: its types have
 * cycles like ours. graphql-js shares those among all schemas, so without a meter nothing changes.
 */
export function meterSchema(schema: GraphQLSchema): void {
  meterField(TypeNameMetaFieldDef);
  for (const type of Object.values(schema.getTypeMap())) {
    if (isObjectType(type)) Object.values(type.getFields()).forEach(meterField);
  }
}

function meterField(field: GraphQLField<unknown, unknown>): void {
  if (metered.has(field)) return;
  metered.add(field);
  const resolve = field.resolve ?? defaultFieldResolver;
  const isLeaf = isLeafType(getNamedType(field.type));
  field.resolve = (source, args, context, info) => {
    const meter = (context as Record<symbol, Meter | undefined> | undefined)?.[METER];
    if (!meter) return resolve(source, args, context, info);
    meter.enter(info);
    let result: unknown;
    try {
      result = resolve(source, args, context, info);
    } catch (error) {
      meter.fail(error, info);
      throw error;
    }
    return meter.leave(result, isLeaf, info);
  };
}
