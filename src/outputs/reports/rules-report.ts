// The reports of `check --rules`, for any kind of rule set: the causes first.
import { cached } from '../../common/cached.js';
import { counted } from '../../common/wording.js';
import type { CheckPlan } from '../../engine/checks/plan.js';
import { totalOf, type CheckedRecord, type CountedCause } from '../../engine/checks/tally.js';
import { SEVERITIES, UNMET } from '../../engine/checks/verdict.js';
import { distinct } from '../../ifc/elements/records.js';
import { byUrgency, type Check, type CheckResult } from '../../service/check.js';
import type { Context } from '../../service/context.js';
import { diagnosticsOf } from '../../service/models.js';
import { warningsOf } from '../../service/plans.js';
import type { ServedModel } from '../../store/live-models.js';
import { EXPLAINED, findingFields, findingRows } from '../tables/definitions/findings.js';
import { encode } from '../tables/encode.js';
import { errorSuite, junitXml, omissionSuites, requirementCase, type TestSuite } from './junit.js';
import { slicesOf, unreadableOf, type Report } from './report.js';
import { asLines, countsText, evidenceLines, jsonWithList, titleOf } from './text.js';

/** The outcome of several checks is the first of these that one of them has. */
const GRAVEST = ['FAIL', 'INDETERMINATE', 'NOTHING_CHECKED'] as const;

interface Checked extends CheckResult {
  readonly check: Check;
  readonly causes: readonly CountedCause[];
}

export async function rulesReport(
  context: Context,
  checks: readonly Check[],
  isVerbose: boolean,
): Promise<Report> {
  // Each model answers for all the rule sets while it is open.
  const models = await context.across(context.scope(), async (model) => {
    const tallies = checks.map((check) => check.tallyIn(model, true));
    await Promise.all([...tallies, diagnosticsOf(context, model)]);
    return model;
  });
  const all: Checked[] = [];
  for (const check of checks)
    all.push({ check, ...(await check.result(true)), causes: await check.causes() });
  const outcome = GRAVEST.find((each) => all.some((checked) => checked.outcome === each)) ?? 'PASS';

  async function* text(): AsyncIterable<string> {
    for (const [index, checked] of all.entries())
      yield (index > 0 ? '\n' : '') + asLines(await linesOf(checked, models, isVerbose));
  }

  async function* findings(): AsyncIterable<object[]> {
    for (const check of checks) {
      for await (const slice of slicesOf(check.narrowed({ status: UNMET }), models, EXPLAINED)) {
        yield slice.map((each) => ({
          ...findingFields(check.plan, each, each.model.id),
          rowKey: undefined,
          violations: each.grounds?.violations,
        }));
      }
    }
  }

  function json(): AsyncIterable<string> {
    const listed = context.models.map(({ id, revision }) => ({
      id,
      revision: revision.knownHash ?? null,
      error: context.unreadable.get(id)?.error ?? null,
    }));
    const head = { outcome, models: listed, checks: all.map(summaryOf) };
    return jsonWithList(head, 'findings', findings());
  }

  async function junit(): Promise<string> {
    const suites: TestSuite[] = [];
    for (const checked of all) suites.push(...(await suitesOf(checked)));
    return junitXml(checks.map(({ plan }) => plan.ref).join(', '), suites, unreadableOf(context));
  }

  return {
    outcome,
    warnings: distinct([...all.flatMap(({ warnings }) => warnings), ...warningsOf(context)]),
    as: { text, json, junit, csv: () => encode(context, findingRows({ checks }, models), 'csv') },
  };
}

function summaryOf({ check: { plan }, causes, ...result }: Checked): object {
  return {
    rules: plan.ref,
    kind: plan.ruleSet.kind,
    exchange: plan.exchange?.name ?? null,
    ...result,
    causes: causes.map(({ key, title, advice, reason, count, requirement: index }) => {
      const { group, name: requirement, key: requirementKey, severity } = plan.requirement(index);
      return { key, title, advice, reason, count, group, requirement, requirementKey, severity };
    }),
  };
}

/** A suite for each model, with a case for each requirement that applies to something in it. */
async function suitesOf({ check, outcome, warnings }: Checked): Promise<TestSuite[]> {
  const { plan } = check;
  const suites = omissionSuites(plan.ruleSet);
  for (const tally of await check.tallies(true)) {
    const applied = check.requirementsIn(tally).filter((each) => totalOf(each) > 0);
    const cases = applied.map((each) => {
      const causes = byUrgency(plan, tally.causes, each.index).slice(0, 3);
      const message = [
        countsText(each),
        ...causes.map(({ count, title }) => `${count} × ${title}`),
      ];
      return requirementCase(check, tally.model, each, message.join('. '));
    });
    suites.push({ name: `${tally.model.id}: ${plan.ref}`, cases: await Promise.all(cases) });
  }
  if (outcome !== 'NOTHING_CHECKED') return suites;
  return [...suites, errorSuite(plan.ref, 'Something is checked', outcome, warnings.join(' '))];
}

async function linesOf(
  { check, causes, groups, outcome }: Checked,
  models: readonly ServedModel[],
  isVerbose: boolean,
): Promise<string[]> {
  const { plan } = check;
  const recordLine = (record: CheckedRecord): string =>
    `    ${models.length > 1 ? `${record.model}: ` : ''}${titleOf(record)}`;
  // A cause in the model as a whole has no elements to show, so its findings are always listed.
  const listed = check.narrowed({ status: UNMET, about: isVerbose ? undefined : 'MODEL' });
  const mayList = isVerbose || causes.some(({ examples }) => examples.length === 0);
  const byCause = new Map<string | undefined, string[]>();
  for await (const findings of slicesOf(listed, mayList ? models : [], EXPLAINED)) {
    for (const { model, record, cause, grounds } of findings) {
      const details = grounds ? evidenceLines(grounds).map((line) => `      ${line}`) : [];
      const title = record ? recordLine(record) : `    ${model.id}`;
      cached(byCause, cause?.key, () => []).push(title, ...details);
    }
  }

  const shown = causes.filter(
    ({ requirement }) => isVerbose || plan.requirement(requirement).severity !== 'INFO',
  );
  const advised = new Set<string | null>([null]);
  const lines = shown.flatMap(({ key, title, advice, count, examples, requirement }) => {
    const { severity, group, name } = plan.requirement(requirement);
    // Advice that several causes share, such as to export again, is given once.
    const isNew = !advised.has(advice) && advised.add(advice);
    const rest = count > examples.length ? [`    and ${count - examples.length} more`] : [];
    return [
      `${severity} ${count} × ${title}`,
      ...(plan.requirements.length > 1 ? [`  ${group}: ${name}`] : []),
      ...(isNew ? [`  ${advice}`] : []),
      ...(byCause.get(key) ?? [...examples.map(recordLine), ...rest]),
      '',
    ];
  });
  const undecided = byCause.get(undefined);
  const hasMore =
    causes.length > shown.length ||
    shown.some(({ key, count, examples }) => !byCause.has(key) && count > examples.length);
  const subject = `${plan.ref}${plan.exchange ? `, for ${plan.exchange.name}` : ''}`;
  return [
    ...lines,
    ...(undecided ? ['UNDECIDED', ...undecided, ''] : []),
    `${outcome} ${subject}: ${totalsText(plan, causes)}.${hasMore ? ' --verbose lists all.' : ''}`,
    ...groups
      .filter((group) => totalOf(group) > 0 && (isVerbose || groups.length <= 10))
      .map((group) => `  ${groups.length > 1 ? `${group.name}: ` : ''}${countsText(group)}`),
  ];
}

/** Only errors fail a check, so the other failures are told apart from them. */
function totalsText(plan: CheckPlan, causes: readonly CountedCause[]): string {
  const [errors = 0, warnings = 0, others = 0] = SEVERITIES.map((severity) =>
    causes
      .filter(({ requirement }) => plan.requirement(requirement).severity === severity)
      .reduce((sum, { count }) => sum + count, 0),
  );
  const kinds = ` (${counted(errors, 'error')}, ${counted(warnings, 'warning')}, ${others} for information)`;
  const failures = counted(errors + warnings + others, 'failure');
  return `${failures}${warnings + others > 0 ? kinds : ''}, ${counted(causes.length, 'cause')}`;
}
