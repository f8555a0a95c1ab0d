import type { CatalogEntry } from '../../ifc/elements/properties/catalog.js';
import type { SpatialNode } from '../../ifc/elements/spatial-tree.js';
import type { ProjectUnit } from '../../ifc/elements/units/units.js';
import type { Header } from '../../ifc/model.js';
import { contentOf } from '../../resolvers/elements.js';
import { locate, locateAll, locateOrNull, type Located } from '../../service/located.js';
import { infoOrNull } from '../../service/models.js';
import type { EntityCount } from '../../worker/operations/contents.js';
import { builder } from '../builder.js';
import { optional, RECORD_NUMBER } from '../fields.js';
import { ElementRef, ModelRef } from '../refs.js';
import { PropertyKindEnum } from './properties.js';

const HeaderRef = builder.objectRef<Header>('Header').implement({
  description: 'What a file says about itself.',
  fields: (t) => ({
    authoringTool: t.exposeString(
      'originatingSystem',
      optional('The program that the model was made in.'),
    ),
    exporter: t.exposeString(
      'preprocessorVersion',
      optional('The program or library that wrote the file.'),
    ),
    viewDefinition: t.exposeString(
      'viewDefinition',
      optional('The model view that it claims: ReferenceView_V1.2.'),
    ),
    timeStamp: t.exposeString('timeStamp', optional('When it was written, as the file spells it.')),
    name: t.exposeString('name', optional('The name that the file gives itself.')),
    description: t.exposeStringList('description', {
      description: 'The lines of its description.',
    }),
    authors: t.exposeStringList('authors', { description: 'Who wrote it.' }),
    organizations: t.exposeStringList('organizations', { description: 'Where they work.' }),
    authorization: t.exposeString('authorization', optional('Who released it.')),
    schemaIdentifier: t.exposeString('schemaIdentifier', {
      description: 'The schema as the file spells it: IFC4X3_ADD2.',
    }),
  }),
});

const UnitRef = builder.objectRef<ProjectUnit>('Unit').implement({
  description: 'A unit that the project assigns. An SI value is `value * factor + offset`.',
  fields: (t) => ({
    unitType: t.exposeString('unitType', optional('What it measures: LENGTHUNIT, MONETARYUNIT.')),
    unit: t.exposeString('symbol', optional('Its symbol or name: mm, foot, EUR.')),
    siUnit: t.exposeString('siSymbol', optional('The unit that its values are converted to.')),
    factor: t.exposeFloat('factor', optional('Null if it cannot be traced back to SI.')),
    offset: t.exposeFloat('offset', { description: 'Zero, but for Celsius and Fahrenheit.' }),
    expressId: t.expose('expressId', RECORD_NUMBER),
  }),
});

const SpatialNodeRef = builder.objectRef<Located<SpatialNode>>('SpatialNode').implement({
  description: 'A line of the spatial tree.',
  fields: (t) => ({
    element: t.field({
      type: ElementRef,
      description: 'The project, or a site, building, storey, space or part of a facility.',
      resolve: ({ model, element }) => locate(model, element),
    }),
    parent: t.field({
      type: ElementRef,
      ...optional('The element of the node above it; null for a root.'),
      resolve: ({ model, parent }) => locateOrNull(model, parent),
    }),
    depth: t.exposeInt('depth', { description: 'How many nodes are above it.' }),
    elementCount: t.exposeInt('elementCount', {
      description: 'How many products, other than spatial ones, have it as their `container`.',
    }),
  }),
});

const EntityCountRef = builder.objectRef<EntityCount>('EntityCount').implement({
  description: 'How often an entity occurs in a file.',
  fields: (t) => ({
    ifcType: t.exposeString('ifcType', { description: 'The entity.' }),
    count: t.exposeInt('count', { description: 'Its records, without those of its subtypes.' }),
  }),
});

const CatalogEntryRef = builder.objectRef<CatalogEntry>('PropertyCatalogEntry').implement({
  description: 'A property or a quantity that occurs in a model.',
  fields: (t) => ({
    set: t.exposeString('set', { description: 'The name of its set.' }),
    name: t.exposeString('name', { description: 'Its name.' }),
    kinds: t.expose('kinds', {
      type: [PropertyKindEnum],
      description: 'The kinds that it comes in.',
    }),
    valueTypes: t.exposeStringList('valueTypes', { description: 'The IFC types of its values.' }),
    siUnits: t.exposeStringList('siUnits', {
      description: 'The units in which filters and totals take its numbers.',
    }),
    elementCount: t.exposeInt('elementCount', {
      description: 'How many products have it, of their own or from their type.',
    }),
  }),
});

builder.objectFields(ModelRef, (t) => ({
  header: t.field({
    type: HeaderRef,
    ...optional('The file’s header; null if the file cannot be read.'),
    resolve: async (model, _args, context) => (await infoOrNull(context, model))?.header,
  }),
  units: t.field({
    type: [UnitRef],
    description: 'The units that the project assigns.',
    resolve: async (model, _args, context) =>
      (await contentOf(context, model, 'projectUnits')) ?? [],
  }),
  spatialTree: t.field({
    type: [SpatialNodeRef],
    description:
      'The project and every spatial element, each before those within it; storeys from the lowest up.',
    resolve: async (model, _args, context) =>
      locateAll(model, (await contentOf(context, model, 'spatialTree')) ?? []),
  }),
  entityCounts: t.field({
    type: [EntityCountRef],
    description: 'The number of records of each entity, the commonest first.',
    resolve: async (model, _args, context) =>
      (await contentOf(context, model, 'entityCounts')) ?? [],
  }),
  propertyCatalog: t.field({
    type: [CatalogEntryRef],
    description:
      'Every property and quantity that an object has, by set and name: what filters and totals can name.',
    resolve: async (model, _args, context) =>
      (await contentOf(context, model, 'propertyCatalog')) ?? [],
  }),
}));
