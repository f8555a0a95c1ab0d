import { Option, type Command } from 'commander';
import { UserError } from '../common/errors.js';
import type { Reading } from '../engine/checks/verdict.js';
import { diagnosticsSummary } from '../outputs/reports/diagnostics.js';
import {
  counted,
  REPORT_FORMATS,
  type Report,
  type ReportFormat,
} from '../outputs/reports/report.js';
import { templateQuery } from '../selection/input.js';
import type { Context } from '../service/context.js';
import { diagnosticsOf } from '../service/models.js';
import { checkTemplate } from './check-template.js';
import { EXIT } from './exit-codes.js';
import { addStoreFlags, anyCase, once, type StoreFlags } from './flags.js';
import { warn, writeOutput } from './output.js';
import { withModels } from './run.js';

interface CheckFlags extends StoreFlags {
  readonly template?: string;
  readonly reading?: Reading;
  readonly followMappedItems?: boolean;
  readonly view?: string;
  readonly exchange?: string;
  readonly format: ReportFormat;
  readonly output?: string;
}

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .description(
      'check models; exit 0 if nothing fails, 1 if something does, 2 if it could not check',
    )
    .argument('<paths...>', 'IFC files or folders')
    .option('--template <name>', 'a concept template: its name, its uuid or library:name', once)
    .addOption(
      anyCase(new Option('--reading <reading>', 'the form of the template (default: DOCUMENTED)'), [
        'DOCUMENTED',
        'PUBLISHED',
      ]),
    )
    .option('--follow-mapped-items', 'judge a mapped representation by what it maps to')
    .addOption(
      new Option('--view <name>', 'a model view, instead of a template')
        .argParser(once)
        .conflicts(['template', 'reading', 'followMappedItems']),
    )
    .addOption(
      new Option('--exchange <name>', 'the exchange requirement of that view')
        .argParser(once)
        .conflicts('template'),
    )
    .addOption(
      anyCase(new Option('--format <format>', 'the form of the report'), REPORT_FORMATS).default(
        'text',
      ),
    )
    .option('--output <file>', 'write the report to a file, not to standard output', once);
  addStoreFlags(command).action(async (paths: string[], flags: CheckFlags) => {
    if (flags.format === 'bcf' && flags.output === undefined && process.stdout.isTTY) {
      throw new UserError(
        'BAD_OPTION',
        'BCF is a zip file. Redirect standard output, or pass --output FILE.',
      );
    }
    process.exitCode = await withModels(paths, flags, (context) => check(context, flags));
  });
}

async function check(context: Context, flags: CheckFlags): Promise<number> {
  const { content, failed, undecided } = await reportOf(context, flags);
  await writeOutput(content, flags.output);

  // Beside a report for programs, they go where people look.
  const notices =
    flags.format === 'text' && flags.output === undefined ? process.stdout : process.stderr;
  for (const model of context.models) {
    const unreadable = context.unreadable.get(model.id);
    if (unreadable) warn(`${model.id} (${model.fileName}) cannot be read: ${unreadable.error}`);
    else notices.write(diagnosticsSummary(model.id, await diagnosticsOf(context, model)));
  }
  if (undecided > 0) warn(`${counted(undecided, 'result')} could not be decided.`);

  if (context.unreadable.size > 0) return EXIT.couldNotRun;
  if (failed > 0) return EXIT.failures;
  return undecided > 0 ? EXIT.couldNotRun : EXIT.ok;
}

async function reportOf(context: Context, flags: CheckFlags): Promise<Report> {
  const { template, view, exchange, format } = flags;
  if (template !== undefined) return checkTemplate(context, templateQuery(template, flags), format);
  if (view === undefined)
    throw new UserError('BAD_OPTION', 'Say what to check against: --template NAME or --view NAME.');
  return (await import('./check-view.js')).checkView(context, { view, exchange, format });
}
