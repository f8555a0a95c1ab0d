import { writeFileSync } from 'node:fs';
import { printSchema } from 'graphql';
import { packagePath } from '../src/common/package-path.js';
import { graphQLSchema } from '../src/schema/index.js';

writeFileSync(packagePath('schema.graphql'), `${printSchema(graphQLSchema())}\n`);
