import type { ArgBuilder } from '@pothos/core';
import type { Context } from '../service/context.js';
import { builder, type AllTypes } from './builder.js';

export const RECORD_NUMBER = { type: 'StepId', description: 'Its record number.' } as const;

/** The options of a field that may be null. */
export function optional(description: string): { nullable: true; description: string } {
  return { nullable: true, description };
}

export type Args = ArgBuilder<AllTypes>;

/** Resolves the names in a field's arguments, for a query in which no row reaches the field. */
export type Precheck<Given> = (context: Context, args: Given) => unknown;

/** An enum, from the description of each of its values. */
export function enumOf<const Value extends string>(
  name: string,
  description: string,
  values: Record<Value, string>,
): PothosSchemaTypes.EnumRef<AllTypes, Value> {
  const described = Object.entries<string>(values).map(
    ([value, text]) => [value, { description: text }] as const,
  );
  return builder.enumType(name, { description, values: Object.fromEntries(described) }) as never;
}
