import type { GraphQLResolveInfo } from 'graphql';
import type { Catalog } from '../engine/catalog.js';
import type { TemplateQuery } from '../engine/checks/verdict.js';
import type { ConceptTemplate } from '../engine/mvdxml/concept-template.js';
import { isHeading } from '../engine/mvdxml/diagnostics.js';
import type { StepId } from '../ifc/values.js';
import type { Context } from '../service/context.js';
import type { Located } from '../service/located.js';
import type { ConformanceResult, Grounds } from '../worker/operations/conformance.js';
import { selectedFields } from './lookahead.js';

export type RecordNode = Located<{ readonly expressId: StepId }>;

export interface ConformanceNode extends ConformanceResult {
  readonly record: RecordNode;
  readonly template: ConceptTemplate;
  readonly query: TemplateQuery;
  readonly catalog: Catalog;
}

/** The fields of `Conformance` that the verdict alone answers. */
const NEED_NO_GROUNDS = new Set(['conforms', 'status', 'reason', 'template', 'subTemplates']);

/** Explains the verdict only if the query asks for more than the verdict. */
export async function conformanceOf(
  context: Context,
  record: RecordNode,
  asked: TemplateQuery,
  info: GraphQLResolveInfo,
  catalog: Catalog = context.catalog,
): Promise<ConformanceNode> {
  const template = catalog.checkable(asked.template, asked.reading);
  // However the template was spelt, its checks share a batch.
  const query = { ...asked, template: catalog.refOf(template) };
  const explain = [...selectedFields(info)].some((name) => !NEED_NO_GROUNDS.has(name));
  const key = { expressId: record.expressId, explain };
  const result = await context.load(record.model, 'conformance', key, { query }, catalog);
  return { ...result, record, template, query, catalog };
}

/** A heading has no verdict, so its own sub-templates stand in for it. */
export function subTemplateResults(
  context: Context,
  { record, template, query, catalog }: ConformanceNode,
  info: GraphQLResolveInfo,
): Promise<ConformanceNode[]> {
  const checkable = (parent: ConceptTemplate): ConceptTemplate[] =>
    parent.subTemplates.flatMap((sub) => (isHeading(sub) ? checkable(sub) : [sub]));
  return Promise.all(
    checkable(template).map((sub) =>
      conformanceOf(context, record, { ...query, template: catalog.refOf(sub) }, info, catalog),
    ),
  );
}

export function groundsOf({ grounds }: ConformanceNode): Grounds {
  if (!grounds) throw new Error('A field that needs the grounds is listed in NEED_NO_GROUNDS.');
  return grounds;
}
