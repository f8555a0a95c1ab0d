import { readFileSync } from 'node:fs';
import {
  buildSchema,
  findBreakingChanges,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isObjectType,
  printSchema,
  validateSchema,
  GraphQLSchema,
} from 'graphql';
import { expect, it } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import { graphQLSchema } from '../../src/schema/index.js';
import { describeWithReferenceData, referencePath } from '../support/reference-data.js';

const schema = graphQLSchema();

it('is valid, and is the one that is committed (npm run generate:schema)', () => {
  expect(validateSchema(new GraphQLSchema({ ...schema.toConfig(), assumeValid: false }))).toEqual(
    [],
  );
  const committed = readFileSync(packagePath('schema.graphql'), 'utf8').split('\n');
  const printed = `${printSchema(schema)}\n`.split('\n');
  const differs = printed.findIndex((line, index) => line !== committed[index]);
  expect({ line: printed[differs], lines: printed.length }).toEqual({
    line: committed[differs],
    lines: committed.length,
  });
});

it('describes every type, field, argument and value that is not generated from IFC', () => {
  const bare = Object.values(schema.getTypeMap())
    .filter(({ name }) => !/^(__|Ifc)/.test(name))
    .flatMap((type) => {
      const hasFields = isObjectType(type) || isInterfaceType(type) || isInputObjectType(type);
      const members = hasFields
        ? Object.values(type.getFields())
        : isEnumType(type)
          ? type.getValues()
          : [];
      return [type, ...members, ...members.flatMap((member) => member.args ?? [])]
        .filter(({ description }) => !description)
        .map(({ name }) => `${type.name}.${name}`);
    });
  expect(bare).toEqual([]);
});

describeWithReferenceData('the names that clients count on', () => {
  it('are all there', () => {
    const promised = buildSchema(readFileSync(referencePath('design/api.graphql'), 'utf8'));
    expect(findBreakingChanges(promised, schema)).toEqual([]);
  });
});
