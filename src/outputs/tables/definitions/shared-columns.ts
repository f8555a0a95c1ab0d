import { optional, required } from '../table.js';

export const MODEL = required('model', 'text', 'The id of the model.');
export const EXPRESS_ID = required('expressId', 'integer', 'The record number of the element.');
export const GLOBAL_ID = optional('globalId', 'text', 'Its GlobalId, which may not be unique.');
export const IFC_TYPE = required('ifcType', 'text', 'Its exact entity.');
export const TEMPLATE = required('template', 'text', 'The template, under its plainest name.');

export const ELEMENT_KEY = ['model', 'expressId'];

export const ELEMENT_COLUMNS = [
  MODEL,
  EXPRESS_ID,
  GLOBAL_ID,
  optional('name', 'text', 'Its name.'),
  IFC_TYPE,
  optional('storey', 'text', 'The name of its storey.'),
];

export const TYPE_NAME = optional('typeName', 'text', 'The name of the type object.');
export const PREDEFINED_TYPE = optional('predefinedType', 'text', 'Its own, or its type’s.');
export const MATERIAL = optional('material', 'text', 'The materials, joined by " + ".');
export const CLASSIFICATION = optional(
  'classification',
  'text',
  'Each as "system: code", joined by " + ".',
);
