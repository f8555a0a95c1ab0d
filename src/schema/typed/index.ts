import { mergeSchemas } from '../../ifc/schema/merged.js';
import './entry-points.js';
import { defineEntities } from './entities.js';
import { inheritAfterBuild } from './inheritance.js';
import { fieldName } from './wording.js';

const entities = mergeSchemas(fieldName);
defineEntities(entities);
inheritAfterBuild(entities);
