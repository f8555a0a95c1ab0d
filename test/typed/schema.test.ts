import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { codegen } from '@graphql-codegen/core';
import * as typescriptPlugin from '@graphql-codegen/typescript';
import { doTypesOverlap, isObjectType, parse, printSchema } from 'graphql';
import { expect, it } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import { mergeSchemas } from '../../src/ifc/schema/merged.js';
import { allSchemas } from '../../src/ifc/schema/schema.js';
import { graphQLSchema } from '../../src/schema/index.js';
import { fieldName } from '../../src/schema/typed/wording.js';
import { folderWith } from '../support/files.js';

// `import` would first search all of its 9 MB for exports.
const ts = createRequire(import.meta.url)('typescript');
const schema = graphQLSchema();
const merged = mergeSchemas(fieldName);

it.each([
  [
    'IfcWall',
    'In IFC2X3, IFC4, IFC4X3.',
    'Supertypes in IFC2X3, IFC4: IfcBuildingElement → IfcElement → IfcProduct → IfcObject → IfcObjectDefinition → IfcRoot.',
    'Supertypes in IFC4X3: IfcBuiltElement → IfcElement → IfcProduct → IfcObject → IfcObjectDefinition → IfcRoot.',
    '[IfcWall in IFC4](…/IFC4/ADD2_TC1/HTML/link/ifcwall.htm) · [IfcWall in IFC4X3](…/IFC4_3/HTML/lexical/IfcWall.htm)',
  ],
  [
    'IfcPresentationStyleAssignment',
    'In IFC2X3, IFC4.',
    'Supertypes: none.',
    '[IfcPresentationStyleAssignment in IFC4](…/IFC4/ADD2_TC1/HTML/link/ifcpresentationstyleassignment.htm)',
  ],
  [
    'IfcServiceLife',
    'In IFC2X3.',
    'Supertypes: IfcControl → IfcObject → IfcObjectDefinition → IfcRoot.',
    '[The index of IFC2X3](…/IFC2x3/TC1/HTML/alphabeticalorder_entities.htm)',
  ],
])('describes %s with its supertypes and its place in the standard', (name, ...lines) => {
  const releases = 'https://standards.buildingsmart.org/IFC/RELEASE';
  expect(schema.getType(name).description.replaceAll(releases, '…').split('\n- ')).toEqual(lines);
});

it('spells attributes in camelCase', () => {
  const names = ['GlobalId', 'XDim', 'ID', 'URLReference', 'CO2Content', 'U1', 'DeltaT_Y'];
  expect(names.map(fieldName)).toEqual([
    'globalId',
    'xDim',
    'id',
    'urlReference',
    'co2Content',
    'u1',
    'deltaT_Y',
  ]);
});

it('gives each entity a type of its name, with a field of its own for each attribute', () => {
  const common = Object.keys(schema.getType('IfcEntity').getFields());
  const lacking = allSchemas()
    .flatMap(({ entities }) => entities)
    .flatMap(({ name, attributes, inverses }) =>
      [...attributes.keys(), ...inverses.keys()]
        .filter((attribute) => !schema.getType(name).getFields()[fieldName(attribute)])
        .map((attribute) => `${name}.${attribute}`),
    );
  expect(lacking).toEqual([]);
  const clashing = merged.filter(({ name, attributes }) => {
    const own = attributes.map((attribute) => fieldName(attribute.name));
    // `id` is deprecated, and has a second name.
    if (own.includes('id')) own.push('idAttribute');
    const fields = Object.keys(schema.getType(name).getFields());
    return fields.sort().join() !== [...common, ...own].sort().join();
  });
  expect(clashing.map(({ name }) => name)).toEqual([]);
});

it('matches a fragment exactly as the record’s own schema says, for each name that it has', () => {
  const wrong = allSchemas().flatMap((ifc) =>
    ifc.entities.flatMap((entity) => {
      const types = merged.filter((each) => !each.isInterface && each.versions.includes(entity));
      expect(types).toHaveLength(1);
      const type = schema.getType(types[0].name);
      expect(isObjectType(type)).toBe(true);
      return ifc.entities
        .filter(
          ({ name }) =>
            doTypesOverlap(schema, type, schema.getType(name)) !== entity.lineage.has(name),
        )
        .map(({ name }) => `${ifc.name}: ${entity.name} as ${name}`);
    }),
  );
  expect(wrong).toEqual([]);
});

it('documents the entities that moved, and the fields that need an alias side by side', () => {
  const page = readFileSync(packagePath('docs/typed-layer.md'), 'utf8');
  const listedAfter = (start: string) =>
    [
      ...page
        .split(start)[1]
        .split('\n\n')[0]
        .matchAll(/`(\w+)`/g),
    ].map(([, name]) => name);

  const moved = merged.filter(({ name }) => name.includes('_')).map(({ entity }) => entity);
  expect(listedAfter('These have moved:')).toEqual([...new Set(moved)]);

  const shapes = new Map<string, Set<string>>();
  for (const { name, form } of merged.flatMap(({ attributes }) => attributes)) {
    const shape = `${form.kind === 'select' ? 'record' : form.kind} ${form.depth}`;
    shapes.set(name, (shapes.get(name) ?? new Set<string>()).add(shape));
  }
  const differing = [...shapes].filter(([, all]) => all.size > 1).map(([name]) => fieldName(name));
  expect(listedAfter('These names have several shapes:')).toEqual(differing.sort());
});

it('lists the friendly layer first', () => {
  const names = Object.keys(schema.getTypeMap()).filter((name) => !name.startsWith('__'));
  const generated = new Set(merged.map(({ name }) => name));
  expect(names.slice(-generated.size)).toEqual([...generated]);
});

it('is accepted by graphql-codegen, whose output compiles', async () => {
  const code = await codegen({
    filename: 'types.ts',
    schema: parse(printSchema(schema)),
    documents: [],
    config: {},
    plugins: [{ typescript: {} }],
    pluginMap: { typescript: typescriptPlugin },
  });
  const use = `const solid = {} as IfcExtrudedAreaSolid;
    export const depth: number | null | undefined = solid.depth;
    // @ts-expect-error
    export const wrong: string = solid.depth;`;
  const file = `${folderWith({ 'types.ts': `${code}\n${use}` })}/types.ts`;
  const program = ts.createProgram([file], {
    strict: true,
    noEmit: true,
    skipDefaultLibCheck: true,
    types: [],
    lib: ['lib.es5.d.ts'],
  });
  expect(ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText)).toEqual([]);
});
