import type { Content } from '../common/atomic-file.js';
import { UserError } from '../common/errors.js';
import { findEntity, ifcSchema } from '../ifc/schema/schema.js';
import type { Report, ReportFormat } from '../outputs/reports/report.js';
import { asCsv, asJson, asJunit, asText } from '../outputs/reports/view-report.js';
import { totalsOf, ViewResults } from '../outputs/reports/view-results.js';
import { ViewQuestion } from '../service/concepts.js';
import type { Context } from '../service/context.js';
import { warn } from './output.js';

const LISTED_ENTITIES = 5;

export async function checkView(
  context: Context,
  { view, exchange, format }: { view: string; exchange?: string; format: ReportFormat },
): Promise<Report> {
  if (format === 'bcf') {
    throw new UserError(
      'BAD_OPTION',
      'BCF reports are for --template. With --view, use text, json, csv or junit.',
    );
  }
  const question = new ViewQuestion(context, { view, exchange });
  const { plan, exchange: chosen } = question.selection;
  if (!chosen && plan.exchanges.length > 0) {
    const names = plan.exchanges.map(({ name }) => JSON.stringify(name)).join(', ');
    warn(`Without --exchange, no concept is required. The view has ${names}.`);
  }
  for (const { line, message } of plan.omissions) {
    warn(`${plan.view.library}, line ${line}: ${message}`);
  }

  const results = await ViewResults.of(question);
  for (const { model } of results.models) {
    const schema = ifcSchema((await context.info(model)).schema);
    const entities = new Set(plan.roots.map(({ root }) => root.applicableRootEntity));
    const lacking = [...entities].filter((name) => findEntity(name) && !schema.entity(name));
    if (lacking.length === 0) continue;
    const more =
      lacking.length > LISTED_ENTITIES ? ` and ${lacking.length - LISTED_ENTITIES} more` : '';
    const names = lacking.slice(0, LISTED_ENTITIES).join(', ') + more;
    warn(`${model.id}: the roots for ${names} select nothing, as ${schema.name} lacks them.`);
  }
  const render: Record<typeof format, (results: ViewResults) => Content | Promise<Content>> = {
    text: asText,
    json: asJson,
    csv: asCsv,
    junit: asJunit,
  };
  const { errors, undecidedErrors } = totalsOf(results.models);
  return {
    content: await render[format](results),
    failed: errors,
    // A result that could be a warning at most does not change the exit code.
    undecided: undecidedErrors + plan.omissions.length,
  };
}
