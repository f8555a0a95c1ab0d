import { extname } from 'node:path';
import { UserError } from '../common/errors.js';
import { listed } from '../common/wording.js';
import type { CheckPlan } from '../engine/checks/plan.js';
import type { TemplateOptions } from '../engine/checks/rule-set.js';
import { readParameters } from '../outputs/parameters.js';
import { diagnosticsSummary } from '../outputs/reports/diagnostics.js';
import { REPORT_FORMATS, type Report, type ReportFormat } from '../outputs/reports/report.js';
import { rulesReport } from '../outputs/reports/rules-report.js';
import { templateReport } from '../outputs/reports/template-report.js';
import { viewReport } from '../outputs/reports/view-report.js';
import { elementFilterOf } from '../outputs/selection.js';
import { templateQuery } from '../selection/input.js';
import { Check } from '../service/check.js';
import { viewChoice } from '../service/concepts.js';
import type { Context } from '../service/context.js';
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

const EXTENSIONS: Record<ReportFormat, string[]> = {
  text: ['', '.txt', '.log'],
  json: ['.json'],
  csv: ['.csv'],
  junit: ['.xml'],
  bcf: ['.bcf', '.bcfzip'],
};

export function runCheck(paths: readonly string[], flags: CheckFlags): Promise<number> {
  const { template, view, output } = flags;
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
    const plans = plansFor(context, flags, rules);
    const where = await elementFilterOf(context, { ...parameters, skipUnreadable: true });
    const checks = plans.map((plan) => new Check(context, plan, context.scope(), where));
    const report = await reportOf(context, checks, flags, format);
    // The exit code and the warnings say if nothing was checked, so any report may be empty.
    const content = await (format === 'bcf'
      ? (await import('../outputs/bcf/export.js')).exportBcf(context, context.scope(), checks)
      : report.as[format]());
    await writeOutput(content, output);

    // Beside a report for programs, the diagnostics go where people look.
    const notices = format === 'text' && output === undefined ? process.stdout : process.stderr;
    for (const model of context.models.filter(({ id }) => !context.unreadable.has(id))) {
      notices.write(diagnosticsSummary(model.id, await diagnosticsOf(context, model)));
    }
    report.warnings.forEach((each) => warn(each));
    if (report.outcome === 'PASS') return EXIT.ok;
    return report.outcome === 'FAIL' ? EXIT.failures : EXIT.couldNotRun;
  });
}

function plansFor(context: Context, flags: CheckFlags, rules: readonly string[]): CheckPlan[] {
  const { template, view, exchange, reading, followMappedItems } = flags;
  if (template !== undefined) return [planOf(context, templateQuery(template, flags))];
  if (view !== undefined) return [planOf(context, viewChoice({ view, exchange }))];
  return plansOf(context, rules, { exchange, reading, followMappedItems });
}

function reportOf(
  context: Context,
  checks: Check[],
  flags: CheckFlags,
  format: ReportFormat,
): Promise<Report> {
  const [only] = flags.rules ? [] : checks;
  if (!only) return rulesReport(context, checks, flags.verbose ?? false);
  if (flags.view !== undefined) return viewReport(only);
  return templateReport(only, format === 'json' || format === 'junit');
}

function formatOf({ format, output = '', rules }: CheckFlags): ReportFormat {
  if (format === 'bcf' && output === '' && process.stdout.isTTY) {
    throw new UserError(
      'BAD_OPTION',
      'BCF is a zip file. Redirect standard output, or pass --output FILE.',
    );
  }
  if (format) return format;
  const extension = extname(output).toLowerCase();
  const implied = REPORT_FORMATS.find((each) => EXTENSIONS[each].includes(extension));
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
