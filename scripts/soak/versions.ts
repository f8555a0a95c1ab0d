import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../src/common/package-path.js';
import { revisionOfFile } from '../../src/ifc/revision.js';
import { grow } from '../bench/grow.js';
import { CLI, timeProcess } from '../bench/processes.js';

/** One content that a model can have, with the answers that `query` gives for it alone. */
export interface Version {
  readonly bytes: Buffer;
  readonly revision: string;
  /** One for each of SELECTIONS. */
  readonly answers: readonly unknown[];
}

/** Fields of `Model`. */
export const SELECTIONS = [
  'schema elements { totalCount }',
  `elements(where: { failing: "Surface 3D Geometry" }, orderBy: [{ by: NAME }], first: 20) {
    totalCount nodes { expressId storey { name } conformsTo(template: "Surface 3D Geometry") { violations { message line } } }
  }`,
  'elements(where: { ifcTypes: ["IfcWall"] }, first: 10) { totalCount nodes { properties { name value } } }',
];

export async function makeVersions(scratch: string): Promise<Version[]> {
  const versions: Version[] = [];
  for (const copies of [1, 2, 3, 5, 8]) {
    const path = grow(packagePath('sample/building.ifc'), copies, join(scratch, `${copies}.ifc`));
    const query = `{ ${SELECTIONS.map((selection, index) => `a${index}: models { ${selection} }`).join(' ')} }`;
    const { stdout } = await timeProcess({ args: [CLI, 'query', path, '--query', query] });
    const answers = Object.values(
      (JSON.parse(stdout) as { data: Record<string, unknown[]> }).data,
    ).flat();
    versions.push({ bytes: readFileSync(path), revision: await revisionOfFile(path), answers });
  }
  return versions;
}
