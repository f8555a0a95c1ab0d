// Usage: npm run generate:sample
import { writeFileSync } from 'node:fs';
import { packagePath } from '../src/common/package-path.js';
import { sampleBuilding } from './sample/building.js';

writeFileSync(packagePath('sample/building.ifc'), sampleBuilding());
console.log('Wrote sample/building.ifc');
