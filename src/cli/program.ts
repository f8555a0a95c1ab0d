import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { packagePath } from '../common/package-path.js';
import { addCheckCommand } from './check.js';
import { addExportCommand } from './export.js';
import { addQueryCommand } from './query.js';
import { addServeCommand } from './serve.js';

/** Each command imports what it needs when it runs, so that `check` never loads GraphQL. */
export function createProgram(): Command {
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {
    version: string;
  };
  const program = new Command('ifc-graphql')
    .description('Query IFC building models with GraphQL, and check them against mvdXML.')
    .version(version)
    .exitOverride();
  for (const add of [addServeCommand, addCheckCommand, addQueryCommand, addExportCommand])
    add(program);
  return program;
}
