import { mergeSchemas } from '../../ifc/schema/merged.js';
import { defineEntities } from './entities.js';
import { inheritAfterBuild } from './inheritance.js';
import { fieldName } from './wording.js';
import './entry-points.js';

export function defineTypedLayer(): void {
  const entities = mergeSchemas(fieldName);
  defineEntities(entities);
  inheritAfterBuild(entities);
}
