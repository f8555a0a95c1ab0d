import { readFile } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { json } from 'node:stream/consumers';
import type { Command } from 'commander';
import type { ExecutionResult } from 'graphql';
import { messageOf, systemCodeOf, UserError } from '../common/errors.js';
import { didYouMean, nearMatches } from '../common/near-matches.js';
import { quoted } from '../common/wording.js';
import { DEFAULTS } from '../server/options.js';
import { EXIT } from './exit-codes.js';
import { addStoreFlags, once, seconds, setting, type StoreFlags } from './flags.js';
import { warn, writeOutput } from './output.js';
import { withModels } from './run.js';

interface QueryFlags extends StoreFlags {
  readonly query: string;
  readonly variables?: string;
  readonly operation?: string;
  readonly queryTimeout?: number;
}

export function addQueryCommand(program: Command): void {
  const command = program
    .command('query')
    .description('run one GraphQL query and print the response; exit 1 if it has errors')
    .argument('<paths...>', 'IFC files or folders')
    .requiredOption('--query <text|@file>', 'the query, or the file that holds it', once)
    .option('--variables <json|@file>', 'its variables, as a JSON object', once)
    .option('--operation <name>', 'which operation to run, if there are several', once)
    .addOption(
      setting('--query-timeout <seconds>', 'the longest that it may take (default: 120)').argParser(
        seconds(0.001),
      ),
    );
  addStoreFlags(command).action(runQuery);
}

async function runQuery(paths: string[], flags: QueryFlags): Promise<void> {
  const query = await textOf(flags.query);
  const variables =
    flags.variables === undefined ? undefined : variablesOf(await textOf(flags.variables));
  const body = JSON.stringify({ query, variables, operationName: flags.operation });
  await warnOfUndeclared(Object.keys(variables ?? {}), query, flags.operation);
  process.exitCode = await withModels(paths, flags, async (context) => {
    const { createExecute } = await import('../server/graphql/yoga.js');
    const execute = createExecute(
      { queryTimeoutMs: flags.queryTimeout ?? DEFAULTS.queryTimeoutMs },
      console.error,
    );
    const headers = { 'content-type': 'application/json', accept: 'application/json' };
    const { body: answer, isSubscription } = await execute(
      { method: 'POST', search: '', headers, body },
      context,
    );
    if (isSubscription)
      throw new UserError('BAD_USER_INPUT', 'A subscription needs a server: use "serve".');
    const result = (await json(Readable.from(answer))) as ExecutionResult;
    await writeOutput(`${JSON.stringify(result, null, 2)}\n`);
    const leftOut = [...context.unreadable.values()].filter(
      ({ id }) => !context.errorShown.has(id),
    );
    for (const { id, error } of leftOut) warn(`Model "${id}" is left out: ${error}`);
    for (const warning of context.warnings) warn(warning);
    if (result.errors?.length) return EXIT.failures;
    return leftOut.length > 0 ? EXIT.couldNotRun : EXIT.ok;
  });
}

/** GraphQL ignores such a variable, so a misspelt one would drop its filter without a word. */
async function warnOfUndeclared(
  given: string[],
  query: string,
  operationName?: string,
): Promise<void> {
  const { getOperationAST, parse } = await import('graphql');
  let operation;
  try {
    operation = getOperationAST(parse(query), operationName);
  } catch {
    // The response says what is wrong with the query.
  }
  if (!operation) return;
  const declared = operation.variableDefinitions?.map(({ variable }) => variable.name.value) ?? [];
  for (const name of given.filter((each) => !declared.includes(each))) {
    const advice = didYouMean(nearMatches(name, declared));
    warn(`The query declares no variable ${quoted(name)}, so its value is not used.${advice}`);
  }
}

async function textOf(argument: string): Promise<string> {
  if (!argument.startsWith('@')) return argument;
  const path = argument.slice(1);
  const bytes = await readFile(path).catch((error: unknown) => {
    const cause = systemCodeOf(error) === 'ENOENT' ? 'there is no such file' : messageOf(error);
    throw new UserError('BAD_PATH', `Cannot read ${path}: ${cause}.`);
  });
  // Windows editors and PowerShell write byte-order marks, and UTF-16.
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new UserError('BAD_USER_INPUT', `Cannot read ${path}: save it as UTF-8.`);
  }
}

function variablesOf(text: string): object {
  let variables: unknown;
  try {
    variables = JSON.parse(text);
  } catch (error) {
    throw new UserError('BAD_USER_INPUT', `--variables is not JSON: ${messageOf(error)}`);
  }
  if (typeof variables === 'object' && variables !== null && !Array.isArray(variables))
    return variables;
  throw new UserError('BAD_USER_INPUT', '--variables must be a JSON object.');
}
