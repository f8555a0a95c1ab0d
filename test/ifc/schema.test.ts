import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { EXPRESS_FILES, formatTable, readExpress } from '../../scripts/express.js';
import { packagePath } from '../../src/common/package-path.js';
import { allSchemas, entityName, ifcSchema } from '../../src/ifc/schema/schema.js';
import { describeWithReferenceData, referencePath } from '../support/reference-data.js';

describe('the schema tables', () => {
  it('give attributes in file order, inherited ones first', () => {
    const unit = ifcSchema('IFC4').entity('ifcsiunit')!;
    expect(
      [...unit.attributes.values()].map(({ name, derived, optional }) => [name, derived, optional]),
    ).toEqual([
      ['Dimensions', true, false],
      ['UnitType', false, false],
      ['Prefix', false, true],
      ['Name', false, false],
    ]);
  });

  it('differ where the schemas do', () => {
    expect(ifcSchema('IFC4').entity('IfcWall')!.supertype!.name).toBe('IfcBuildingElement');
    expect(ifcSchema('IFC4X3').entity('IfcWall')!.supertype!.name).toBe('IfcBuiltElement');
    expect(ifcSchema('IFC2X3').entity('IfcWall')!.inverses.has('IsTypedBy')).toBe(false);
  });

  it('name no type, entity or inverse attribute that they lack', () => {
    const unresolved = allSchemas().flatMap((schema) =>
      schema.entities.flatMap((entity) => [
        ...[...entity.attributes.values()].filter(
          ({ type }) =>
            !(schema.entity(type.name) ?? schema.type(type.name)) && !/^[A-Z]+$/.test(type.name),
        ),
        ...[...entity.inverses.values()].filter(
          ({ type, attribute }) => !schema.entity(type.name)?.attributes.has(attribute),
        ),
      ]),
    );
    expect(unresolved).toEqual([]);
  });

  it('spell an entity, or suggest one', () => {
    expect(entityName('IFCWALLSTANDARDCASE')).toBe('IfcWallStandardCase');
    expect(() => entityName('IfcWal')).toThrow(
      /^Unknown IFC entity "IfcWal". Did you mean "IfcWall"/,
    );
  });
});

describe('the EXPRESS reader', () => {
  const words =
    `TYPE IfcLabel = STRING(255); END_TYPE; TYPE IfcSide = ENUMERATION OF (LEFT, RIGHT); END_TYPE;
    ENTITY IfcB ABSTRACT SUPERTYPE OF (ONEOF (IfcC)) SUBTYPE OF (IfcA); Names : OPTIONAL LIST [1:?] OF UNIQUE IfcLabel;
    DERIVE SELF\\IfcA.Size : REAL := 1; INVERSE Owner : IfcD FOR Part; WHERE WR1 : EXISTS(Names); END_ENTITY;`.split(
      /\s+/,
    );

  it('reads the same whatever the spacing and comments', () => {
    const gap = fc.constantFrom(' ', '\r\n', '\t\t', ' (* ENTITY IfcX; *) ');
    fc.assert(
      fc.property(fc.array(gap, { minLength: words.length, maxLength: words.length }), (gaps) => {
        expect(readExpress(words.map((word, index) => word + gaps[index]).join(''))).toEqual({
          types: { IfcLabel: 'STRING' },
          enumerations: { IfcSide: ['LEFT', 'RIGHT'] },
          selects: {},
          entities: {
            IfcB: {
              supertype: 'IfcA',
              abstract: true,
              attributes: { Names: '?LIST[1:?] IfcLabel' },
              derives: ['Size'],
              inverses: { Owner: ['IfcD', 'Part'] },
            },
          },
        });
      }),
    );
  });
});

describeWithReferenceData('the committed schema tables', () => {
  it.each(Object.entries(EXPRESS_FILES))('are what %s generates', (name, file) => {
    const table = readExpress(readFileSync(referencePath('spec/express', file), 'latin1'));
    expect(formatTable(table)).toBe(readFileSync(packagePath(`data/express/${name}.json`), 'utf8'));
  });
});
