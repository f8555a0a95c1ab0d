import { extname } from 'node:path';
import { UserError } from '../common/errors.js';
import { listed } from '../common/wording.js';
import type { TemplateOptions } from '../engine/checks/rule-set.js';
import { readParameters } from '../outputs/parameters.js';
import { diagnosticsSummary } from '../outputs/reports/diagnostics.js';
import { REPORT_FORMATS, type ReportFormat } from '../outputs/reports/report.js';
import { rulesReport } from '../outputs/reports/rules-report.js';
import { templateReport } from '../outputs/reports/template-report.js';
import { viewReport } from '../outputs/reports/view-report.js';
import { elementFilterOf } from '../outputs/selection.js';
import { templateQuery } from '../selection/input.js';
import { Check } from '../service/check.js';
import { viewChoice } from '../service/concepts.js';
import { diagnosticsOf } from '../service/models.js';
import { planOf, plansOf } from '../service/plans.js';
import { EXIT } from './exit-codes.js';
import type { StoreFlags } from './flags.js';
import { warn, writeOutput } from './output.js';
import { withModels } from './run.js';

export interface CheckFlags extends StoreFlags, TemplateOptions {
  readonly ifcType?: readonly string[];
  readonly where?: string;
  readonly verbose?: boolean;
  readonly template?: string;
  readonly view?: string;
  readonly exchange?: string;
  readonly format?: ReportFormat;
  readonly output?: string;
}

const FORMAT_OF_EXTENSION = new Map<string, ReportFormat>([
  ...(['', '.txt', '.log'] as const).map((each) => [each, 'text'] as const),
  ['.json', 'json'],
  ['.csv', 'csv'],
  ['.xml', 'junit'],
  ['.bcf', 'bcf'],
  ['.bcfzip', 'bcf'],
]);

const EXIT_OF_OUTCOME = {
  PASS: EXIT.ok,
  FAIL: EXIT.failures,
  INDETERMINATE: EXIT.couldNotRun,
  NOTHING_CHECKED: EXIT.couldNotRun,
};

export function runCheck(paths: readonly string[], flags: CheckFlags): Promise<number> {
  const { template, view, exchange, output } = flags;
  if ((flags.rules ?? template ?? view) === undefined)
    throw new UserError(
      'BAD_OPTION',
      'Say what to check against: --rules NAME or --rules FILE, --template NAME or --view NAME.',
    );
  const format = formatOf(flags);
  const given = new URLSearchParams(flags.ifcType?.map((each) => ['ifcType', each]));
  if (flags.where !== undefined) given.set('where', flags.where);
  const parameters = readParameters(given, ['ifcType', 'where'], 'check');

  return withModels(paths, flags, async (context, rules) => {
    const choice =
      template === undefined
        ? view !== undefined && viewChoice({ view, exchange })
        : templateQuery(template, flags);
    const plans = choice
      ? [planOf(context, choice)]
      : plansOf(context, rules, { ...flags, rules: null });
    const where = await elementFilterOf(context, { ...parameters, skipUnreadable: true });
    const checks = plans.map((plan) => new Check(context, plan, context.scope(), where));
    const [single] = choice ? checks : [];
    const report = await (!single
      ? rulesReport(context, checks, flags.verbose ?? false)
      : view === undefined
        ? templateReport(single, format === 'json' || format === 'junit')
        : viewReport(single));
    await writeOutput(
      await (format === 'bcf'
        ? (await import('../outputs/bcf/export.js')).exportBcf(context, context.scope(), checks)
        : report.as[format]()),
      output,
    );

    // Beside a report for programs, the diagnostics go where people look.
    const notices = format === 'text' && output === undefined ? process.stdout : process.stderr;
    for (const model of context.models.filter(({ id }) => !context.unreadable.has(id))) {
      notices.write(diagnosticsSummary(model.id, await diagnosticsOf(context, model)));
    }
    report.warnings.forEach((each) => warn(each));
    return EXIT_OF_OUTCOME[report.outcome];
  });
}

function formatOf({ format, output = '', rules }: CheckFlags): ReportFormat {
  if (format === 'bcf' && output === '' && process.stdout.isTTY) {
    throw new UserError(
      'BAD_OPTION',
      'BCF is a zip file. Redirect standard output, or pass --output FILE.',
    );
  }
  if (format) return format;
  const implied = FORMAT_OF_EXTENSION.get(extname(output).toLowerCase());
  if (rules && implied) return implied;
  if (rules)
    throw new UserError(
      'BAD_OPTION',
      `No format has the extension of ${output}. Give --format: ${listed(REPORT_FORMATS, 'or')}.`,
    );
  // Scripts rely on --template and --view to write text, whatever the file is called.
  if (implied && implied !== 'text')
    warn(`${output} is written as text. For ${implied}, add --format ${implied}, or use --rules.`);
  return 'text';
}
