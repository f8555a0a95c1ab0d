import { distinct } from '../../../ifc/elements/records.js';
import { unpacked } from '../../../worker/packed-rows.js';
import {
  countOf,
  elementsOf,
  FINDING_PARAMETERS,
  readableModels,
  VERDICT_PARAMETERS,
} from '../../selection.js';
import { propertyColumnsOf, requireProperties } from '../property-columns.js';
import { optional, required, type Part, type Table } from '../table.js';
import {
  CLASSIFICATION,
  ELEMENT_COLUMNS,
  ELEMENT_KEY,
  EXPRESS_ID,
  GLOBAL_ID,
  IFC_TYPE,
  MATERIAL,
  MODEL,
  PREDEFINED_TYPE,
  TYPE_NAME,
} from './shared-columns.js';

const PARAMETERS = distinct([...VERDICT_PARAMETERS, 'property', ...FINDING_PARAMETERS] as const);

const OWN_COLUMNS = [
  ...ELEMENT_COLUMNS,
  optional('storeyElevation', 'number', 'That of its storey, in metres.'),
  optional('container', 'text', 'The name of the space, storey or site that holds it.'),
  optional('description', 'text', 'Its description.'),
  optional('tag', 'text', 'Its tag.'),
  optional('longName', 'text', 'The long name of a spatial element.'),
  optional('objectType', 'text', 'Its ObjectType, or its type’s word for USERDEFINED.'),
  PREDEFINED_TYPE,
  TYPE_NAME,
  MATERIAL,
  CLASSIFICATION,
  optional('line', 'integer', 'The line of its record in the file.'),
];

export const elements: Table = {
  name: 'elements',
  description: 'One row for each element, with the chosen properties as further columns.',
  key: ELEMENT_KEY,
  parameters: [...PARAMETERS, 'attribute'],
  columns: OWN_COLUMNS,
  async open(context, parameters) {
    const { where, confirmEmpty } = await elementsOf(context, parameters);
    const chosen = await propertyColumnsOf(context, parameters, OWN_COLUMNS);
    const taken = [...OWN_COLUMNS, ...chosen.map(({ column }) => column)];
    chosen.push(...(await propertyColumnsOf(context, parameters, taken, 'attribute')));
    const models = await readableModels(context, parameters);
    const own = OWN_COLUMNS.map(({ name }) => name);
    const parts = models.map((model): Part => {
      const request = { where, columns: own, properties: chosen.map((each) => each.in(model)) };
      return (reader, from) =>
        reader.ask(model, 'elementRows', { ...request, from }).then(unpacked);
    });
    const columns = [...OWN_COLUMNS, ...chosen.map(({ column }) => column)];
    return { columns, parts, confirmEmpty, count: (reader) => countOf(reader, models, [where]) };
  },
};

const PROPERTY_COLUMNS = [
  MODEL,
  EXPRESS_ID,
  GLOBAL_ID,
  IFC_TYPE,
  required('ordinal', 'integer', 'The place of the property among the element’s, from 1.'),
  required('set', 'text', 'The name of the property’s set.'),
  required('name', 'text', 'The name of the property.'),
  required('kind', 'text', 'SINGLE, ENUMERATED, BOUNDED, LIST, TABLE, REFERENCE or QUANTITY.'),
  {
    ...optional('value', 'text', 'Its value as text; JSON if it has several parts.'),
    spells: 'numberValue',
  },
  optional('valueType', 'text', 'The IFC type of the value.'),
  optional('numberValue', 'number', 'The value in "unit", if it is one number.'),
  optional('unit', 'text', 'The unit that the file gives it.'),
  optional('siValue', 'number', 'That number in "siUnit", if its unit is known.'),
  optional('siUnit', 'text', 'The SI unit, or the currency.'),
  required('fromType', 'boolean', 'Whether the element has it from its type.'),
];

export const properties: Table = {
  name: 'properties',
  description: 'One row for each property or quantity of each element, its type’s included.',
  key: [...ELEMENT_KEY, 'ordinal'],
  parameters: PARAMETERS,
  columns: PROPERTY_COLUMNS,
  async open(context, parameters) {
    const { where, confirmEmpty } = await elementsOf(context, parameters);
    await requireProperties(context, parameters);
    const columns = PROPERTY_COLUMNS.map(({ name }) => name);
    const request = { where, columns, names: parameters.property ?? null };
    const parts = (await readableModels(context, parameters)).map(
      (model): Part =>
        (reader, from) =>
          reader.ask(model, 'propertyRows', { ...request, from }).then(unpacked),
    );
    return { columns: PROPERTY_COLUMNS, parts, confirmEmpty };
  },
};
