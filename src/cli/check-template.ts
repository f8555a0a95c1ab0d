import type { Content } from '../common/atomic-file.js';
import { UserError } from '../common/errors.js';
import type { TemplateQuery } from '../engine/checks/verdict.js';
import type { ConceptTemplate } from '../engine/mvdxml/concept-template.js';
import { findEntity, ifcSchema } from '../ifc/schema/schema.js';
import type { Report, ReportFormat } from '../outputs/reports/report.js';
import {
  asJson,
  asJunit,
  asText,
  totalOf,
  type ModelFindings,
  type TemplateResults,
} from '../outputs/reports/template-report.js';
import type { ElementFilter } from '../selection/filter.js';
import type { Context } from '../service/context.js';
import { diagnosticsOf } from '../service/models.js';
import type { ServedModel } from '../store/live-models.js';

export async function checkTemplate(
  context: Context,
  query: TemplateQuery,
  format: ReportFormat,
): Promise<Report> {
  const template = context.catalog.checkable(query.template, query.reading);
  const where = checkedBy(template);
  const withPasses = format === 'json' || format === 'junit';

  async function check(model: ServedModel): Promise<ModelFindings> {
    // Both at once, so that the model is not closed and opened again in between.
    const [findings, diagnostics] = await Promise.all([
      context.call(model, 'findings', { query, where, withPasses }),
      diagnosticsOf(context, model),
    ]);
    return {
      ...findings,
      model: model.id,
      schema: (await context.info(model)).schema,
      diagnostics,
    };
  }

  const models = await context.across(context.scope(), check);
  const unreadable = context.models.flatMap(({ id }) => context.unreadable.get(id) ?? []);
  const { failed, indeterminate } = totalOf(models);
  const content = await render(context, { template, query, where, models, unreadable }, format);
  return { content, failed, undecided: indeterminate };
}

/** The products, and the types, groups or project that the template is expressly for. */
function checkedBy({ name, applicableEntities }: ConceptTemplate): ElementFilter | null {
  const ofProducts = ifcSchema('IFC4').entity('IfcProduct')?.lineage;
  const others = applicableEntities
    .flatMap((each) => findEntity(each) ?? [])
    .filter((entity) => !entity.lineage.has('IfcProduct') && !ofProducts?.has(entity.name));
  const stray = others.find(({ lineage }) => !lineage.has('IfcObjectDefinition'));
  if (stray) {
    throw new UserError(
      'BAD_OPTION',
      `"${name}" applies to ${stray.name}, and "check" covers objects and types. Use "query", where any record has "conformsTo".`,
    );
  }
  return others.length > 0
    ? { ifcTypes: ['IfcProduct', ...others.map((each) => each.name)] }
    : null;
}

async function render(
  context: Context,
  results: TemplateResults,
  format: ReportFormat,
): Promise<Content> {
  const { query, where } = results;
  const readable = results.models.map(({ model }) => context.model(model));
  switch (format) {
    case 'text':
      return asText(results);
    case 'json':
      return asJson(results);
    case 'junit':
      return asJunit(results);
    case 'csv':
      return (await import('./check-csv.js')).checkCsv(context, readable, query, where);
    case 'bcf':
      return (await import('../outputs/bcf/export.js')).exportBcf(
        context,
        context.scope(),
        query,
        where,
      );
  }
}
