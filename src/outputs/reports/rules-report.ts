// The reports of `check --rules`, for any kind of rule set: the causes first.
import type { Content } from '../../common/atomic-file.js';
import { cached } from '../../common/cached.js';
import { counted } from '../../common/wording.js';
import {
  totalOf,
  type CheckedRecord,
  type CountedCause,
  type Counts,
} from '../../engine/checks/tally.js';
import { UNMET } from '../../engine/checks/verdict.js';
import { distinct } from '../../ifc/elements/records.js';
import { byUrgency, type Check, type CheckResult } from '../../service/check.js';
import type { Context } from '../../service/context.js';
import { diagnosticsOf } from '../../service/models.js';
import { warningsOf } from '../../service/plans.js';
import type { ServedModel } from '../../store/live-models.js';
import { findingsTable } from '../tables/definitions/findings.js';
import { junitXml, omissionSuites, requirementCase, type TestSuite } from './junit.js';
import { asCsv, slicesOf, unreadableOf, type Report } from './report.js';
import { asLines, evidenceLines, jsonWithList, titleOf } from './text.js';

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
    await Promise.all([
      ...checks.map((check) => check.tallyIn(model, true)),
      diagnosticsOf(context, model),
    ]);
    return model;
  });
  const all = await Promise.all(
    checks.map(async (check): Promise<Checked> => ({
      check,
      ...(await check.result(true)),
      causes: await check.causes(),
    })),
  );
  const outcome = GRAVEST.find((each) => all.some((checked) => checked.outcome === each)) ?? 'PASS';

  async function* text(): AsyncIterable<string> {
    for (const [index, checked] of all.entries())
      yield asLines([...(index > 0 ? [''] : []), ...(await linesOf(checked, models, isVerbose))]);
  }

  function json(): AsyncIterable<string> {
    const requirementOf = ({ plan }: Check, index: number): object => {
      const { name, key, group, severity } = plan.requirement(index);
      return { group, requirement: name, requirementKey: key, severity };
    };
    const summaries = all.map(({ check, causes, ...result }) => ({
      rules: check.plan.ref,
      kind: check.plan.ruleSet.kind,
      exchange: check.plan.exchange?.name ?? null,
      ...result,
      causes: causes.map(({ key, title, advice, reason, count, requirement }) => ({
        key,
        title,
        advice,
        reason,
        count,
        ...requirementOf(check, requirement),
      })),
    }));
    async function* findings(): AsyncIterable<object[]> {
      for (const check of checks) {
        for await (const slice of slicesOf(check.narrowed({ status: UNMET }), models, {
          explained: UNMET,
          withCause: true,
        })) {
          yield slice.map(({ model, record, requirement, status, reason, cause, grounds }) => ({
            model: model.id,
            expressId: null,
            ...record,
            rules: check.plan.ref,
            ...requirementOf(check, requirement),
            status,
            reason,
            cause: cause?.title ?? null,
            causeKey: cause?.key ?? null,
            message: grounds?.message,
            violations: grounds?.violations,
          }));
        }
      }
    }
    const listed = context.models.map(({ id, revision }) => ({
      id,
      revision: revision.knownHash ?? null,
      error: context.unreadable.get(id)?.error ?? null,
    }));
    return jsonWithList({ outcome, models: listed, checks: summaries }, 'findings', findings());
  }

  async function junit(): Promise<string> {
    const suites: TestSuite[] = [];
    for (const { check, outcome: own, warnings } of all) {
      const { ref, ruleSet } = check.plan;
      for (const { model, ...tally } of await check.tallies(true)) {
        const cases = check
          .requirementsIn(tally)
          .filter((each) => totalOf(each) > 0)
          .map((each) => {
            const causes = byUrgency(
              check.plan,
              tally.causes.filter(({ requirement }) => requirement === each.index),
            );
            return requirementCase(
              check,
              model,
              each,
              [
                countsText(each),
                ...causes.slice(0, 3).map(({ count, title }) => `${count} × ${title}`),
              ].join('. '),
            );
          });
        suites.push({ name: `${model.id}: ${ref}`, cases: await Promise.all(cases) });
      }
      const nothing = { kind: 'error', type: own, message: warnings.join(' ') } as const;
      if (own === 'NOTHING_CHECKED')
        suites.push({
          name: ref,
          cases: [{ name: 'Something is checked', classname: ref, outcome: nothing }],
        });
      suites.push(...omissionSuites(ruleSet));
    }
    return junitXml(checks.map(({ plan }) => plan.ref).join(', '), suites, unreadableOf(context));
  }

  const csv = (): Content => asCsv(context, findingsTable(models, checks));
  return {
    outcome,
    warnings: distinct([...all.flatMap(({ warnings }) => warnings), ...warningsOf(context)]),
    as: { text, json, junit, csv },
  };
}

async function linesOf(
  { check, causes, groups, outcome }: Checked,
  models: readonly ServedModel[],
  isVerbose: boolean,
): Promise<string[]> {
  const { plan } = check;
  const recordLine = (record: CheckedRecord): string =>
    `    ${models.length > 1 ? `${record.model}: ` : ''}${titleOf(record)}`;
  const everyRecord = new Map<string | undefined, string[]>();
  for await (const findings of slicesOf(
    check.narrowed({ status: UNMET }),
    isVerbose ? models : [],
    { explained: UNMET, withCause: true },
  )) {
    for (const { model, record, cause, grounds } of findings) {
      const details = grounds ? evidenceLines(grounds).map((line) => `      ${line}`) : [];
      cached(everyRecord, cause?.key, () => []).push(
        record ? recordLine(record) : `    ${model.id}`,
        ...details,
      );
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
    const rest = examples.length > 0 ? count - examples.length : 0;
    return [
      `${severity} ${count} × ${title}`,
      ...(plan.requirements.length > 1 ? [`  ${group}: ${name}`] : []),
      ...(isNew ? [`  ${advice}`] : []),
      ...(everyRecord.get(key) ?? [
        ...examples.map(recordLine),
        ...(rest > 0 ? [`    and ${rest} more`] : []),
      ]),
      '',
    ];
  });
  const undecided = everyRecord.get(undefined);
  const unlisted =
    causes.length > shown.length
      ? `, of which ${causes.length - shown.length} only for information`
      : '';
  const hasMore =
    !isVerbose && (unlisted !== '' || shown.some(({ count, examples }) => count > examples.length));
  return [
    ...lines,
    ...(undecided ? ['UNDECIDED', ...undecided, ''] : []),
    `${outcome} ${plan.ref}${plan.exchange ? `, for ${plan.exchange.name}` : ''}: ${counted(
      causes.reduce((sum, { count }) => sum + count, 0),
      'failure',
    )}, ${counted(causes.length, 'cause')}${unlisted}.${hasMore ? ' --verbose lists all.' : ''}`,
    ...groups
      .filter((group) => totalOf(group) > 0 && (isVerbose || groups.length <= 10))
      .map((group) => `  ${groups.length > 1 ? `${group.name}: ` : ''}${countsText(group)}`),
  ];
}

function countsText({ passed, failed, indeterminate }: Counts): string {
  return `${passed} passed, ${failed} failed${indeterminate > 0 ? `, ${indeterminate} undecided` : ''}`;
}
