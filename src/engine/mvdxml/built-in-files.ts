import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../common/package-path.js';
import { BUILT_IN } from '../checks/rule-set.js';
import type { Library } from '../library.js';
import { readLibrary } from '../read-library.js';

/** The bundle holds what this gives, as JSON, so that the command parses no XML at its start. */
export function readBuiltInFiles(): Record<'published' | 'documented' | 'bySchema', Library> {
  return {
    published: readFolder('templates'),
    documented: readFolder('templates/documented'),
    bySchema: readFolder('templates/by-schema'),
  };
}

function readFolder(relative: string): Library {
  const folder = packagePath(relative);
  const files = readdirSync(folder).filter((file) => file.endsWith('.mvdxml'));
  const texts = files.sort().map((file) => readFileSync(join(folder, file), 'utf8'));
  // Indentation is half of the text, and every start of the program would pay for parsing it.
  return readLibrary(BUILT_IN, texts.join('').replace(/^ +/gm, ''));
}
