import { mergeSchemas } from '../../ifc/schema/merged.js';
import './entry-points.js';
import { defineEntities } from './entities.js';
import { inheritAfterBuild } from './inheritance.js';

const entities = mergeSchemas();
defineEntities(entities);
inheritAfterBuild(entities);
