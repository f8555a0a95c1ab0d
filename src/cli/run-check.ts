import type { CheckPlan } from '../engine/checks/plan.js';
import { MODEL_BASICS, type TemplateOptions } from '../engine/checks/rule-set.js';
import { readParameters } from '../outputs/parameters.js';
import { diagnosticsSummary } from '../outputs/reports/diagnostics.js';
import { REPORT_FORMATS, type Report, type ReportFormat } from '../outputs/reports/report.js';
import { rulesReport } from '../outputs/reports/rules-report.js';
import { templateReport } from '../outputs/reports/template-report.js';
import { asLines, capped, SEE_ALL } from '../outputs/reports/text.js';
import { viewReport } from '../outputs/reports/view-report.js';
import { elementFilterOf } from '../outputs/selection.js';
import { templateQuery } from '../selection/input.js';
import { Check } from '../service/check.js';
import { viewChoice } from '../service/concepts.js';
import type { Context } from '../service/context.js';
import { diagnosticsOf } from '../service/models.js';
import { planOf, plansOf } from '../service/plans.js';
import type { Since } from '../service/since.js';
import { EXIT } from './exit-codes.js';
import type { StoreFlags } from './flags.js';
import { sinceAt } from './named-models.js';
import { warn, writeOutput } from './output.js';
import { contentOf, formatOf } from './report-format.js';
import { withModels } from './run.js';

/** The lines of diagnostics, and of warnings, that fit on a screen with a text report. */
const [MAX_DIAGNOSTICS, MAX_WARNINGS] = [5, 4];

export interface CheckFlags extends StoreFlags, TemplateOptions {
  readonly ifcType?: readonly string[];
  readonly where?: string;
  readonly since?: string;
  readonly modelId?: string;
  readonly verbose?: boolean;
  readonly template?: string;
  readonly view?: string;
  readonly exchange?: string;
  readonly format?: ReportFormat;
  readonly output?: string;
}

export function runCheck(paths: readonly string[], flags: CheckFlags): Promise<number> {
  const { output } = flags;
  const format = formatOf(flags, isByCause(flags), REPORT_FORMATS);
  const given = new URLSearchParams(flags.ifcType?.map((each) => ['ifcType', each]));
  if (flags.where !== undefined) given.set('where', flags.where);
  const parameters = readParameters(given, ['ifcType', 'where'], 'check');

  return withModels(paths, flags, async (context, rules) => {
    const plans = plansFor(context, flags, rules);
    const where = await elementFilterOf(context, { ...parameters, skipUnreadable: true });
    const checks = plans.map((plan) => new Check(context, plan, context.scope(), where));
    const isNamed = flags.modelId !== undefined;
    const since =
      flags.since === undefined ? undefined : await sinceAt(context, flags.since, isNamed);
    const report = await reportOf(context, checks, flags, format, since);
    await writeOutput(await contentOf(format, context, checks, report, since), output);

    // Beside a report for programs, the diagnostics go where people look.
    const notices = format === 'text' && output === undefined ? process.stdout : process.stderr;
    const isBrief = isByCause(flags) && format === 'text' && !flags.verbose;
    notices.write(asLines(await diagnosticLinesOf(context, isBrief ? MAX_DIAGNOSTICS : Infinity)));
    capped(report.warnings, isBrief ? MAX_WARNINGS : Infinity, 'warnings').forEach((each) =>
      warn(each),
    );
    if (report.outcome === 'PASS') return EXIT.ok;
    return report.outcome === 'FAIL' ? EXIT.failures : EXIT.couldNotRun;
  });
}

/** `--template` and `--view` have reports of their own, but not with `--since`. */
function isByCause({ template, view, since }: CheckFlags): boolean {
  return since !== undefined || (template ?? view) === undefined;
}

/** Where the diagnostics of several models do not fit, each model gets just its count. */
async function diagnosticLinesOf(context: Context, limit: number): Promise<readonly string[]> {
  const summaries: string[][] = [];
  for (const model of context.models.filter(({ id }) => !context.unreadable.has(id))) {
    const summary = diagnosticsSummary(model.id, await diagnosticsOf(context, model));
    if (summary) summaries.push(summary.split('\n').slice(0, -1));
  }
  const lines = summaries.flat();
  if (lines.length <= limit || summaries.length === 1)
    return capped(lines, limit, 'kinds of diagnostic');
  return capped(
    summaries.map(([count]) => `${count}. ${SEE_ALL}`),
    limit,
    'models have diagnostics',
  );
}

function plansFor(context: Context, flags: CheckFlags, rules: readonly string[]): CheckPlan[] {
  const { template, view, exchange, reading, followMappedItems } = flags;
  if (template !== undefined) return [planOf(context, templateQuery(template, flags))];
  if (view !== undefined) return [planOf(context, viewChoice({ view, exchange }))];
  return plansOf(context, rules.length > 0 ? rules : [MODEL_BASICS], {
    exchange,
    reading,
    followMappedItems,
  });
}

async function reportOf(
  context: Context,
  checks: Check[],
  flags: CheckFlags,
  format: ReportFormat,
  since?: Since,
): Promise<Report> {
  if (since) {
    const { sinceReport } = await import('../outputs/reports/since/report.js');
    return sinceReport(context, checks, since, flags.verbose ?? false);
  }
  const [only] = isByCause(flags) ? [] : checks;
  if (!only) return rulesReport(context, checks, flags.verbose ?? false);
  if (flags.view !== undefined) return viewReport(only);
  return templateReport(only, format === 'json' || format === 'junit');
}
