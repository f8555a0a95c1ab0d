import SchemaBuilder, { BasePlugin, type SchemaTypes } from '@pothos/core';
import {
  assertInterfaceType,
  GraphQLSchema,
  type GraphQLField,
  type GraphQLInterfaceType,
  type GraphQLObjectType,
} from 'graphql';
import type { MergedEntity } from '../../ifc/schema/merged.js';
import { builder } from '../builder.js';
import { fieldName } from './wording.js';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- Pothos learns of plugins this way
  namespace PothosSchemaTypes {
    interface Plugins<Types extends SchemaTypes> {
      inheritance: BasePlugin<Types>;
    }
  }
}

type Field = GraphQLField<unknown, unknown>;

/**
 * Gives the generated types their interfaces and inherited fields once Pothos has built them.
 * Pothos itself would build an inherited field anew for every path to its interface, and the paths
 * double with each of IFC's nine levels. Here all heirs share one copy of it, with no description.
 */
export function inheritAfterBuild(entities: readonly MergedEntity[]): void {
  SchemaBuilder.registerPlugin(
    'inheritance',
    class<Types extends SchemaTypes> extends BasePlugin<Types> {
      override afterBuild(schema: GraphQLSchema): GraphQLSchema {
        return withInheritance(schema, entities);
      }
    },
  );
  builder.options.plugins = [...(builder.options.plugins ?? []), 'inheritance'];
}

function withInheritance(schema: GraphQLSchema, entities: readonly MergedEntity[]): GraphQLSchema {
  const typeOf = (name: string): GraphQLObjectType | GraphQLInterfaceType =>
    schema.getType(name) as GraphQLObjectType | GraphQLInterfaceType;
  const root = assertInterfaceType(schema.getType('IfcEntity'));
  const common = Object.values(root.getFields()).map(undescribed);
  const declared = new Map(entities.map(({ name }) => [name, { ...typeOf(name).getFields() }]));
  const inherited = new Map(
    [...new Set(entities.flatMap(({ attributes }) => attributes))].map((attribute) => {
      const field = declared.get(attribute.declarations[0]?.entity ?? '')?.[
        fieldName(attribute.name)
      ];
      return [attribute, field ? [undescribed(field)] : []];
    }),
  );

  for (const { name, supertypes, attributes } of entities) {
    const type = typeOf(name);
    const interfaces = [...supertypes].reverse().map((each) => assertInterfaceType(typeOf(each)));
    (type.getInterfaces() as GraphQLInterfaceType[]).push(...interfaces, root);
    const [fields, own] = [type.getFields(), declared.get(name) ?? {}];
    for (const field of [...common, ...attributes.flatMap((each) => inherited.get(each) ?? [])]) {
      // Set anew, so that the fields stand in the order of the attributes.
      Reflect.deleteProperty(fields, field.name);
      fields[field.name] = Object.hasOwn(own, field.name) ? (own[field.name] ?? field) : field;
    }
  }

  // GraphiQL and the printed schema list the types in this order.
  const config = schema.toConfig();
  const friendly = config.types.filter(({ name }) => !declared.has(name));
  const generated = entities.map(({ name }) => typeOf(name));
  // A test validates it, so that no server need.
  return new GraphQLSchema({ ...config, types: [...friendly, ...generated], assumeValid: true });
}

function undescribed(field: Field): Field {
  const args = field.args.map((argument) => ({ ...argument, description: undefined }));
  return { ...field, description: undefined, args };
}
