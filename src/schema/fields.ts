// Short forms of Pothos's options, which the compiler checks as it does the long ones.
import type * as Pothos from '@pothos/core';
import { defaultFieldResolver, type GraphQLResolveInfo } from 'graphql';
import type { GraphQLContext } from '../resolvers/context.js';
import type { Context } from '../service/context.js';
import { builder, type AllTypes } from './builder.js';

type OutputType = Pothos.TypeParam<AllTypes>;
type InputType = Pothos.InputTypeParam<AllTypes>;
type TypeWithFields = Pothos.ObjectRef<AllTypes, unknown> | Pothos.InterfaceRef<AllTypes, unknown>;
type InputRef<Given> = Pothos.InputObjectRef<AllTypes, Given>;
type Written<Type extends OutputType> = Pothos.ShapeFromTypeParam<AllTypes, Type, false>;
type Read<Type extends InputType> = Pothos.InputShapeFromTypeParam<AllTypes, Type, true>;

/** An argument, or a field of an input type. */
export interface Input<Value> {
  readonly type: InputType;
  readonly description: string;
  readonly required: boolean;
  readonly defaultValue?: Value;
}
type Inputs<Given> = { readonly [Name in keyof Given]-?: Input<Given[Name]> };

export type Resolver<Parent, Given, Value> = (
  parent: Parent,
  args: Given,
  context: GraphQLContext,
  info: GraphQLResolveInfo,
) => Value | PromiseLike<Value>;

/** Resolves the names in a field's arguments, for a query in which no row reaches the field. */
export type Precheck<Given> = (context: Context, args: Given) => unknown;

interface Declaration {
  readonly type: OutputType;
  readonly description: string;
  readonly nullable: boolean;
  readonly args?: object;
}

/** A field whose value is its parent's property of the same name, unless `from` gives another. */
export interface Field<Value, Given = unknown> extends Declaration {
  readonly from: <Parent>(
    resolve: Resolver<Parent, Given, Value>,
    precheck?: Precheck<Given>,
  ) => ResolvedField<Parent>;
}

export interface ResolvedField<Parent> extends Declaration {
  readonly resolve: Resolver<Parent, unknown, unknown>;
  readonly extensions: Record<string, unknown>;
}

type Fields<Parent, Names extends string> = {
  [Name in Names]:
    ResolvedField<Parent> | (Name extends keyof Parent ? Field<Parent[Name]> : never);
};

export function field<Type extends OutputType, Given>(
  type: Type,
  description: string,
  args?: Inputs<Given>,
): Field<Written<Type>, Given> {
  return declared({ type, description, args, nullable: false });
}

/** A field that may be null. */
export function optional<Type extends OutputType, Given>(
  type: Type,
  description: string,
  args?: Inputs<Given>,
): Field<Written<Type> | null | undefined, Given> {
  return declared({ type, description, args, nullable: true });
}

function declared<Value, Given>(declaration: Declaration): Field<Value, Given> {
  return {
    ...declaration,
    from: (resolve, precheck) => ({
      ...declaration,
      extensions: { precheck },
      resolve: resolve as Resolver<unknown, unknown, unknown>,
    }),
  };
}

/** An input that may be left out or null. */
export function input<Type extends InputType>(
  type: Type,
  description: string,
  defaultValue?: Read<Type>,
): Input<Read<Type> | null | undefined> {
  return { type, description, defaultValue, required: false };
}

export function required<Type extends InputType>(
  type: Type,
  description: string,
): Input<Read<Type>> {
  return { type, description, required: true };
}

export function objectType<Parent>(
  name: string,
  description: string,
): Pothos.ObjectRef<AllTypes, Parent> {
  return builder.objectRef<Parent>(name).implement({ description });
}

export function addFields<Ref extends TypeWithFields, Names extends string>(
  ref: Ref,
  fields: Fields<Ref['$inferType'], Names>,
): void {
  if (ref.kind === 'Interface') builder.interfaceFields(ref, (t) => build(t, fields));
  else builder.objectFields(ref, (t) => build(t, fields));
}

export function addQueries(fields: Record<string, ResolvedField<unknown>>): void {
  builder.queryFields((t) => build(t, fields));
}

function build<Parent>(
  t: Pothos.RootFieldBuilder<AllTypes, Parent>,
  fields: object,
): Pothos.FieldMap {
  return mapValues(fields, ({ args = {}, ...options }: Declaration) =>
    t.field({
      resolve: defaultFieldResolver,
      ...options,
      // `Fields` has checked the value, so Pothos is told of a type that takes anything.
      type: options.type as 'JSON',
      args: mapValues(args, (arg: Input<unknown>) => t.arg(arg)),
    }),
  );
}

/** `self` is for an input type that nests. */
export function inputType<Given extends object>(
  name: string,
  options: { description: string; fields: (self: InputRef<Given>) => Inputs<Given> },
): InputRef<Given> {
  const self = builder.inputRef<Given, false>(name);
  builder.inputType(self as InputRef<object>, {
    description: options.description,
    fields: (t) => mapValues(options.fields(self), (each: Input<unknown>) => t.field(each)),
  });
  return self;
}

/** An enum, from the description of each of its values. */
export function enumOf<const Value extends string>(
  name: string,
  description: string,
  values: Record<Value, string>,
): Pothos.EnumRef<AllTypes, Value> {
  const described = mapValues(values, (text: string) => ({ description: text }));
  const ref = builder.enumType(name, { description, values: described });
  return ref as Pothos.EnumRef<AllTypes, Value>;
}

function mapValues<From, To>(record: object, map: (value: From) => To): Record<string, To> {
  return Object.fromEntries(
    Object.entries(record).map(([key, value]) => [key, map(value as From)]),
  );
}

export const RECORD_NUMBER = field('StepId', 'Its record number.');
