import type { TemplateQuery } from '../../engine/checks/verdict.js';
import type { ConceptTemplate } from '../../engine/mvdxml/concept-template.js';
import type { ServedModel } from '../../store/live-models.js';
import type { FailureGroup, Failures, FailureView } from '../../worker/operations/geometry.js';
import { guidOf } from './guid.js';

export interface Topic {
  readonly guid: string;
  readonly title: string;
  readonly description: string;
  readonly priority: 'High' | 'Normal';
  readonly labels: readonly string[];
  readonly fileName: string;
  readonly projectGlobalId: string | null;
  readonly views: readonly FailureView[];
}

// Issue trackers cut or refuse longer ones.
const MAX_TITLE_LENGTH = 200;

/** One topic for each cause, the invalid ones first: they are what a modeller can mend today. */
export function topicsOf(
  model: ServedModel,
  template: ConceptTemplate,
  query: TemplateQuery,
  { projectGlobalId, groups }: Failures,
): Topic[] {
  const rank = ({ cause }: FailureGroup): number => Number(cause.reason === 'MISSING');
  return groups
    .toSorted((a, b) => rank(a) - rank(b) || b.count - a.count)
    .map((group) => ({
      // Not the elements, nor the revision: a topic stays itself while the model is being mended.
      guid: guidOf(
        model.id,
        template.library,
        template.uuid,
        template.reading,
        query.followMappedItems,
        group.cause,
      ),
      title: shorten(`${template.name}: ${describeCause(group)}`),
      description: describeGroup(model, template, group),
      priority: group.cause.reason === 'INVALID' ? 'High' : 'Normal',
      labels: [template.name, group.cause.reason],
      fileName: model.fileName,
      projectGlobalId,
      views: group.views,
    }));
}

/** So that a model which was not checked does not look like one that passed. */
export function unreadableTopic(model: ServedModel, error: string): Topic {
  return {
    guid: guidOf(model.id, 'UNREADABLE'),
    title: shorten(`${model.id} cannot be read`),
    description: `${model.fileName} was not checked. ${error}`,
    priority: 'High',
    labels: ['UNREADABLE'],
    fileName: model.fileName,
    projectGlobalId: null,
    views: [],
  };
}

function describeCause({ cause: { reason, violation }, count }: FailureGroup): string {
  const elements = `${count} ${count === 1 ? 'element' : 'elements'}`;
  if (!violation?.expected) return `${reason.toLowerCase()} on ${elements}`;
  return `expected ${violation.expected}, found ${violation.found ?? 'nothing'} (${elements})`;
}

function describeGroup(model: ServedModel, template: ConceptTemplate, group: FailureGroup): string {
  const { count, examples, views } = group;
  const lines = examples.flatMap(({ ifcType, name, globalId, expressId, violations }) => [
    `${ifcType} ${name === null ? `#${expressId}` : `'${name}'`} (${globalId ?? 'no GlobalId'})`,
    ...violations
      .slice(0, 3)
      .map(({ message, line }) => `- ${message}${line === null ? '' : ` (line ${line})`}`),
  ]);
  const rest = count - examples.length;
  const selectedBy = views.length > 1 ? `the ${views.length} viewpoints together` : 'the viewpoint';
  return [
    `${count} ${count === 1 ? 'element fails' : 'elements fail'} "${template.name}" in ${model.fileName}.`,
    '',
    ...lines,
    ...(rest > 0 ? ['', `And ${rest} more. All are selected by ${selectedBy}.`] : []),
  ].join('\n');
}

function shorten(title: string): string {
  const characters = [...title.replace(/\s+/g, ' ')];
  const cut = characters.length > MAX_TITLE_LENGTH;
  return characters.slice(0, MAX_TITLE_LENGTH).join('') + (cut ? '…' : '');
}
