import { elementsOf, MODEL_PARAMETERS, readableModels } from '../../selection.js';
import { propertyColumnsOf } from '../property-columns.js';
import { optional, partOf, required, type Part, type Table } from '../table.js';
import { elements } from './elements.js';
import { CLASSIFICATION, ELEMENT_COLUMNS, ELEMENT_KEY, MODEL } from './shared-columns.js';

const MATERIAL_COLUMNS = [
  ...ELEMENT_COLUMNS,
  required('ordinal', 'integer', 'The place of the material among the element’s, from 1.'),
  optional('material', 'text', 'Its name. An air gap has none.'),
  optional('category', 'text', 'Its category.'),
  required('role', 'text', 'SINGLE, LIST_MEMBER, LAYER, PROFILE or CONSTITUENT.'),
  optional('setName', 'text', 'The name of the set of layers, profiles or constituents.'),
  optional('partName', 'text', 'The name of the layer, profile or constituent.'),
  optional('thickness', 'number', 'That of a layer, in metres.'),
  optional('fraction', 'number', 'A constituent’s share of the whole.'),
  optional('profileName', 'text', 'The name of a profile’s cross section.'),
  { ...CLASSIFICATION, description: 'The material’s codes, joined by " + ".' },
  required('fromType', 'boolean', 'Whether the element has it from its type.'),
];

export const materials: Table = {
  name: 'materials',
  description:
    'One row for each material of each element, with the chosen properties of materials as further columns.',
  key: [...ELEMENT_KEY, 'ordinal'],
  parameters: [
    ...elements.parameters.filter((name) => name !== 'property' && name !== 'attribute'),
    'materialProperty',
  ],
  columns: MATERIAL_COLUMNS,
  async open(context, parameters) {
    const { where, confirmEmpty } = await elementsOf(context, parameters);
    const chosen = await propertyColumnsOf(
      context,
      parameters,
      MATERIAL_COLUMNS,
      'materialProperty',
    );
    const own = MATERIAL_COLUMNS.map(({ name }) => name);
    const parts = (await readableModels(context, parameters)).map((model): Part => {
      const request = { where, columns: own, properties: chosen.map((each) => each.in(model)) };
      return (reader, from) => reader.ask(model, 'materialRows', { ...request, from });
    });
    return {
      columns: [...MATERIAL_COLUMNS, ...chosen.map(({ column }) => column)],
      parts,
      confirmEmpty,
    };
  },
};

const POSITION_COLUMNS = [
  MODEL,
  optional('source', 'text', 'The entity or the property set that holds its map conversion.'),
  optional('crs', 'text', 'The name of its coordinate reference system.'),
  optional('eastings', 'number', 'That of its origin, in metres.'),
  optional('northings', 'number', 'That of its origin, in metres.'),
  optional('orthogonalHeight', 'number', 'That of its origin, in metres.'),
  optional('rotation', 'number', 'From the map’s east to its x axis, in degrees anticlockwise.'),
  optional('scale', 'number', 'From its unit to the map’s, as the file has it.'),
  optional('trueNorth', 'number', 'From its y axis, in degrees anticlockwise.'),
  optional('latitude', 'number', 'That of its site, in degrees.'),
  optional('longitude', 'number', 'That of its site, in degrees.'),
  optional('elevation', 'number', 'That of its site, in metres.'),
];

export const georeferencing: Table = {
  name: 'georeferencing',
  description: 'One row for each model, with its place on the earth.',
  key: ['model'],
  parameters: MODEL_PARAMETERS,
  columns: POSITION_COLUMNS,
  async open(context, parameters) {
    const rows = (await readableModels(context, parameters)).map(async (model) => {
      const position = await context.ask(model, 'georeferencing', undefined);
      return POSITION_COLUMNS.map(({ name }) =>
        name === 'model' ? model.id : (position?.[name] ?? null),
      );
    });
    return { columns: POSITION_COLUMNS, parts: [partOf(await Promise.all(rows))] };
  },
};
