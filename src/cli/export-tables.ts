import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import {
  removeAbandonedFiles,
  renameDurably,
  writeTemporary,
  type Content,
} from '../common/atomic-file.js';
import { systemCodeOf, UserError } from '../common/errors.js';
import { terminalText } from '../common/terminal-text.js';
import { CONCEPT_STATUSES, readParameters, type Parameters } from '../outputs/parameters.js';
import { rulesOf, templatesOf, withAdvice } from '../outputs/selection.js';
import { encode } from '../outputs/tables/encode.js';
import type { Table } from '../outputs/tables/table.js';
import { RULES_TABLES, tableNamed, TABLES } from '../outputs/tables/tables.js';
import type { Context } from '../service/context.js';
import { warningsOf } from '../service/plans.js';
import type { StoreFlags } from './flags.js';
import { warn } from './output.js';
import { withModels } from './run.js';

const VERDICT_TABLES = ['conformance', 'violations', 'summary'];

export interface ExportFlags extends StoreFlags {
  readonly output: string;
  readonly table?: readonly string[];
  readonly format: 'csv' | 'json' | 'parquet';
}

export async function exportTables(
  paths: readonly string[],
  flags: ExportFlags,
  given: URLSearchParams,
): Promise<void> {
  const { output, format } = flags;
  const names = flags.table?.flatMap((each) => each.split(','));
  const tables = names
    ? [...new Set(names.map(tableNamed))]
    : TABLES.filter((each) => flags.rules ?? !RULES_TABLES.includes(each));
  const allowed = [...new Set(tables.flatMap(({ parameters }) => parameters))];
  if (format === 'csv') allowed.push('dialect');
  const subject = `${tables.map(({ name }) => name).join(', ')} as ${format}`;
  const all = readParameters(given, allowed, subject);
  const shares = tables.map((table) => ({ table, parameters: shareOf(table, all, tables) }));
  requireUsed(all, shares);

  await withModels(paths, flags, async (context, rules) => {
    // Findings on types and on the project must find their rows in `elements`.
    const own = flags.rules ? { rules } : {};
    const among = [
      ...(tables.some(({ name }) => VERDICT_TABLES.includes(name))
        ? templatesOf(context, all)
        : []),
      ...(tables.some((each) => RULES_TABLES.includes(each))
        ? rulesOf(context, { ...all, ...own })
        : []),
    ].map(({ query }) => query);
    const files = new Map<string, Content>();
    for (const { table, parameters } of shares) {
      const source = await table
        .open(context, {
          ...parameters,
          ...(parameters.rules && own),
          among: (parameters.status ?? parameters.reason ?? parameters.rules) ? [] : among,
        })
        .catch((error: unknown) => {
          throw withAdvice(
            error,
            'Nothing was written. To go on without it, pass --skip-unreadable.',
          );
        });
      // A table that was not asked for by name may well be empty.
      files.set(
        `${table.name}.${format}`,
        encode(
          context,
          names ? source : { ...source, confirmEmpty: undefined },
          format,
          all.dialect,
        ),
      );
    }
    await writeAll(output, files);
    warnOfUnreadable(context, all);
    if (all.template ?? all.view ?? all.rules) warningsOf(context).forEach((each) => warn(each));
    for (const name of files.keys()) process.stdout.write(`${terminalText(join(output, name))}\n`);
  });
}

/**
 * The parameters that go to one table. One that means something else in another goes to the table
 * that it is most often meant for, so that `--template` does not thin out the elements.
 */
function shareOf(table: Table, all: Parameters, tables: readonly Table[]): Parameters {
  const has = (...names: string[]): boolean => tables.some(({ name }) => names.includes(name));
  const isConceptStatus = (status: string): boolean => CONCEPT_STATUSES.some((s) => s === status);
  const withheld: string[] = [];
  if (['elements', 'properties'].includes(table.name)) {
    if (!all.rules || has(...RULES_TABLES.map(({ name }) => name)))
      withheld.push('rules', 'exchange', 'severity');
    if (has(...VERDICT_TABLES, ...RULES_TABLES.map(({ name }) => name))) {
      withheld.push('template', 'reading', 'followMappedItems', 'status', 'reason');
    }
    if (table.name === 'properties' && has('elements')) withheld.push('property');
  }
  // With --rules, the exchange is theirs, and other views need not have it.
  if (table.name === 'concepts' && all.rules && !all.view) withheld.push('exchange');
  if (table.name === 'summary') {
    // The pass rate of the failures alone would always be 0.
    if (has('conformance', 'violations')) withheld.push('status', 'reason');
    if (!all.groupBy?.includes('PROPERTY')) withheld.push('property');
  }
  const status = all.status?.filter(
    (each) => isConceptStatus(each) === (table.name === 'concepts'),
  );
  const entries = Object.entries({ ...all, status: status?.length ? status : undefined });
  return Object.fromEntries(
    entries.filter(
      ([name, value]) =>
        value !== undefined &&
        !withheld.includes(name) &&
        table.parameters.some((each) => each === name),
    ),
  );
}

function requireUsed(all: Parameters, shares: readonly { parameters: Parameters }[]): void {
  const statuses = shares.flatMap(({ parameters }) => parameters.status ?? []);
  const status = all.status?.find((each) => !statuses.includes(each));
  if (status) throw new UserError('BAD_OPTION', `None of these tables has the status ${status}.`);
  const unused = (['exchange', 'severity'] as const).find(
    (name) => all[name] && !shares.some(({ parameters }) => parameters[name]),
  );
  if (unused) throw new UserError('BAD_OPTION', `For these tables, --${unused} needs --rules.`);
  if (all.property && !shares.some(({ parameters }) => parameters.property)) {
    throw new UserError('BAD_OPTION', 'For the summary, --property needs --group-by PROPERTY.');
  }
}

/** No file is replaced until all are written, so a failure leaves the earlier set as it was. */
async function writeAll(folder: string, files: ReadonlyMap<string, Content>): Promise<void> {
  const temporaries = new Map<string, string>();
  try {
    await mkdir(folder, { recursive: true });
    await removeAbandonedFiles(folder);
    for (const [name, content] of files)
      temporaries.set(name, await writeTemporary(folder, content));
    for (const [name, temporary] of temporaries) await renameDurably(temporary, join(folder, name));
  } catch (error) {
    await Promise.all([...temporaries.values()].map((temporary) => rm(temporary, { force: true })));
    const code = error instanceof UserError ? undefined : systemCodeOf(error);
    throw code ? new UserError('BAD_PATH', `Cannot write to ${folder}: ${code}.`) : error;
  }
}

function warnOfUnreadable(context: Context, { model }: Parameters): void {
  for (const { id, fileName, revision } of context.scope(model).models) {
    if (revision.refusal) warn(`${id} (${fileName}) cannot be read: ${revision.refusal.message}`);
  }
}
