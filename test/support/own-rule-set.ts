// A copy of the built product with one more kind of rule set, and no other change.
import { appendFileSync, cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../src/common/package-path.js';
import { listening, start } from './cli.js';
import { folderWith } from './files.js';

export const OWN_RULES = 'Site Rules';

/** On the sample, the ten partitions and gables fail, and the model as a whole gets a warning. */
const KIND = `
const requirement = (key, name, severity, more) =>
  ({ key, name, group: 'Walls', weightIn: () => ({ severity }), ...more });

KINDS.push(() => [{
  kind: 'BUILT_IN',
  library: 'site',
  uuid: 'site-rules',
  name: '${OWN_RULES}',
  description: null,
  requirements: [
    requirement('named', 'Called a wall', 'ERROR'),
    requirement('piles', 'Stands on piles', 'WARNING', { group: 'Model', isAboutModel: true }),
  ],
  bind(model) {
    const walls = new Set(model.idsOf('IfcWall'));
    const nameOf = (id) => model.attribute(id, 'Name');
    return {
      candidates: () => walls,
      resultsOf: (id) => (walls.has(id) ? [{ requirement: 0, holds: /wall/.test(nameOf(id)) }] : []),
      modelResults: () => [{ requirement: 1, holds: model.idsOf('IfcPile').length > 0 }],
      causeOf: (id) => id === null
        ? { title: 'The model has no piles', advice: null, reason: 'MISSING', identity: 'none' }
        : { title: 'The wall is not called a wall', advice: 'Rename it.', reason: 'INVALID', identity: 'name' },
      explain: (id) => ({ message: id === null ? 'There is no IfcPile.' : 'It is called ' + nameOf(id) + '.' }),
    };
  },
}]);
`;

/** Serves the sample. `run` is the command line of the same copy. */
export async function serveWithOwnRuleSet() {
  const root = folderWith();
  cpSync(packagePath('dist'), join(root, 'dist'), { recursive: true });
  for (const name of ['package.json', 'node_modules', 'data', 'templates', 'sample']) {
    symlinkSync(packagePath(name), join(root, name), 'junction');
  }
  appendFileSync(join(root, 'dist/engine/kinds.js'), KIND);
  const cli = (args: string[]) =>
    start(process.execPath, [join(root, 'dist/cli/main.js'), ...args]);
  return {
    ...(await listening(cli(['serve', '--port', '0']))),
    run: (args: string[]) => cli(args).ended,
  };
}
