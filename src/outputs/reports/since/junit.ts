// The test cases of `check --since`. Of the failures, only the new ones are red.
import type { CountedRequirement } from '../../../service/check.js';
import type { ServedModel } from '../../../store/live-models.js';
import { MAX_JUNIT_DETAILS, type TestCase, type TestSuite } from '../junit.js';
import { suitesOf } from '../rules-report.js';
import { titleOf } from '../text.js';
import { CHANGE_LABELS, changesText, type CheckSinceDigest } from './digest.js';

export async function sinceSuitesOf(check: CheckSinceDigest, label: string): Promise<TestSuite[]> {
  const { whole } = check.compared;
  const checked = { check: whole, ...(await whole.result(true)), outcome: check.outcome };
  const suites = await suitesOf(checked, (...of) => amended(check, ...of));
  const isRed = ({ outcome }: TestCase): number => Number(outcome?.kind === 'failure');
  // What is fixed or gone may have no case any more, so one case for each model tells it all.
  const summaries = check.models.map(({ model, counts, newErrors }): TestCase => {
    const causes = check.causes.flatMap(({ kind, title, changes }) => {
      const count = changes.filter((each) => each.model === model).length;
      return count > 0 ? `${CHANGE_LABELS[kind]}: ${count} × ${title}` : [];
    });
    const lines = [`Since ${label}: ${changesText(counts, newErrors)}.`, ...causes];
    const output = lines.slice(0, MAX_JUNIT_DETAILS).join('\n');
    return { name: 'The model is compared', classname: model.id, output };
  });
  return [
    ...suites.map((each) => ({
      ...each,
      cases: each.cases.toSorted((a, b) => isRed(b) - isRed(a)),
    })),
    { name: `${whole.plan.ref}: changes`, cases: summaries },
  ];
}

async function amended(
  { compared, causes }: CheckSinceDigest,
  own: TestCase,
  model: ServedModel,
  { index, severity, failed, indeterminate }: CountedRequirement,
): Promise<TestCase> {
  if (failed === 0 || !own.outcome) return own;
  const fresh = causes
    .filter(({ kind, requirement }) => kind === 'NEWLY_FAILING' && requirement === index)
    .map(({ title, changes }) => ({
      title,
      changes: changes.filter((each) => each.model === model),
    }))
    .filter(({ changes }) => changes.length > 0);
  const changes = fresh.flatMap((each) => each.changes);
  const counts = `${changes.length} newly failing, ${failed - changes.length} still failing`;
  if (changes.length === 0) {
    const verdict =
      severity === 'ERROR' && indeterminate > 0
        ? ({ kind: 'error', type: 'UNDECIDED' } as const)
        : ({ kind: 'skipped', type: 'STILL_FAILING' } as const);
    const message = `${counts}. ${own.outcome.message}`;
    return { ...own, outcome: { ...own.outcome, ...verdict, message } };
  }
  const lines: string[] = [];
  for await (const batch of compared.explain(changes.slice(0, MAX_JUNIT_DETAILS)))
    for (const { record, grounds } of batch)
      lines.push(`${record ? titleOf(record) : model.id}: ${grounds?.message}`);
  if (changes.length > lines.length) lines.push(`…and ${changes.length - lines.length} more.`);
  const titles = fresh.slice(0, 3).map((each) => `${each.changes.length} × ${each.title}`);
  const message = [counts, ...titles].join('. ');
  return { ...own, outcome: { ...own.outcome, message, details: lines.join('\n') } };
}
