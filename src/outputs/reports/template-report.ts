import { terminalText } from '../../common/terminal-text.js';
import type { TemplateQuery } from '../../engine/checks/verdict.js';
import type { ConceptTemplate } from '../../engine/mvdxml/concept-template.js';
import type { Diagnostic } from '../../ifc/model.js';
import type { ElementFilter } from '../../selection/filter.js';
import { sumCounts, type Counts } from '../../selection/summary.js';
import type { UnreadableModel } from '../../service/context.js';
import type { Finding, Findings } from '../../worker/operations/findings.js';
import { titleOf } from './element-title.js';
import { junitXml, unreadableSuite, type TestCase } from './junit.js';

export interface ModelFindings extends Findings {
  readonly model: string;
  readonly schema: string;
  readonly diagnostics: readonly Diagnostic[];
}

export interface TemplateResults {
  readonly template: ConceptTemplate;
  readonly query: TemplateQuery;
  readonly where: ElementFilter | null;
  readonly models: readonly ModelFindings[];
  readonly unreadable: readonly UnreadableModel[];
}

export function totalOf(models: readonly ModelFindings[]): Counts {
  return sumCounts(models.map(({ counts }) => counts));
}

/** The invalid ones come last, next to the totals: they are what a modeller can fix. */
export function asText({ template, models, unreadable }: TemplateResults): string {
  const lines: string[] = [];
  for (const { model, findings, counts } of models) {
    for (const label of ['MISSING', 'INDETERMINATE', 'INVALID']) {
      for (const finding of findings.filter((each) => labelOf(each) === label)) {
        lines.push(
          `${label} ${titleOf(finding)}`,
          ...detailsOf(finding).map((detail) => `  ${detail}`),
        );
      }
    }
    lines.push(`${model}: ${template.name}: ${countsText(counts)}`);
  }
  if (models.length + unreadable.length > 1) {
    const unread =
      unreadable.length > 0 ? `; ${unreadable.length} of the models could not be read` : '';
    lines.push(`Total: ${countsText(totalOf(models))}${unread}`);
  }
  return lines.map((line) => `${terminalText(line)}\n`).join('');
}

export function asJson({ template, query, models, unreadable }: TemplateResults): string {
  const report = {
    template: template.name,
    uuid: template.uuid,
    library: template.library,
    reading: query.reading,
    followMappedItems: query.followMappedItems,
    summary: totalOf(models),
    models: [
      ...models.map(({ model, schema, counts, diagnostics }) => ({
        id: model,
        error: null,
        schema,
        summary: counts,
        diagnostics,
      })),
      ...unreadable.map(({ id, error }) => ({
        id,
        error,
        schema: null,
        summary: null,
        diagnostics: [],
      })),
    ],
    results: models.flatMap(({ model, findings }) =>
      findings.map((finding) => ({ model, ...finding })),
    ),
  };
  return `${JSON.stringify(report, null, 2)}\n`;
}

export function asJunit({ template, models, unreadable }: TemplateResults): string {
  return junitXml(template.name, [
    ...models.map(({ model, findings }) => ({
      name: model,
      cases: findings.map((finding) => testCase(model, finding)),
    })),
    ...unreadable.map(({ id, error }) => unreadableSuite(id, error)),
  ]);
}

function testCase(model: string, finding: Finding): TestCase {
  const names = { name: titleOf(finding), classname: `${model}.${finding.ifcType}` };
  if (finding.status === 'PASS') return names;
  const details = detailsOf(finding);
  const kind = finding.status === 'FAIL' ? 'failure' : 'error';
  return {
    ...names,
    outcome: {
      kind,
      type: labelOf(finding),
      message: details[0] ?? '',
      details: details.join('\n'),
    },
  };
}

function labelOf({ status, reason }: Finding): string {
  return reason ?? status;
}

function detailsOf({ status, violations, violationCount, notes }: Finding): string[] {
  const details = violations.map(({ message, line }) =>
    line === null ? message : `${message} (line ${line})`,
  );
  if (violationCount > violations.length)
    details.push(`…and ${violationCount - violations.length} more.`);
  return status === 'INDETERMINATE' ? [...details, ...notes] : details;
}

function countsText({
  passed,
  failed,
  invalid,
  missing,
  notApplicable,
  indeterminate,
}: Counts): string {
  const undecided = indeterminate > 0 ? `, ${indeterminate} undecided` : '';
  return `${passed} passed, ${failed} failed (${invalid} invalid, ${missing} missing)${undecided}, ${notApplicable} not applicable`;
}
