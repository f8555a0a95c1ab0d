import { cached } from '../../../common/cached.js';
import { fingerprint } from '../../../common/fingerprint.js';
import type { Elements } from '../../../ifc/elements/elements.js';
import type { RecordReader } from '../../../ifc/model.js';
import { findEntity, type IfcSchema } from '../../../ifc/schema/schema.js';
import type {
  BoundCheck,
  Requirement,
  RuleDiagnostic,
  RuleSet,
  Shared,
  TemplateOptions,
  Weight,
} from '../../checks/rule-set.js';
import type { Reading } from '../../checks/verdict.js';
import type { ConceptTemplate } from '../concept-template.js';
import { errorsIn } from '../../checks/diagnostics.js';
import { Lenses } from '../likeness/lenses.js';
import { TemplateSight } from '../likeness/template-sight.js';
import type { Resolver } from '../resolver.js';
import { Measures } from './measures.js';
import { TemplateCheck } from './template-check.js';

/** A template as a rule set, of one requirement. */
export class TemplateRuleSet implements RuleSet {
  readonly kind = 'TEMPLATE';
  readonly uuid: string;
  readonly name: string;
  readonly description: string | null;
  readonly library: string;
  readonly isPartial: boolean;
  readonly requirements: readonly Requirement[];
  readonly #readings = new Map<string, TemplateRuleSet>();

  constructor(
    readonly template: ConceptTemplate,
    private readonly resolver: Resolver,
    private readonly followMappedItems = false,
  ) {
    const { uuid, name, description, library, reading } = template;
    [this.uuid, this.name, this.description, this.library] = [uuid, name, description, library];
    this.isPartial = template.isPartial;
    const identity = [library, uuid, reading, followMappedItems];
    const key = fingerprint([library, name === uuid ? null : name, template.applicableEntities]);
    const weightIn = (): Weight => ({ severity: 'ERROR' });
    this.requirements = [{ key, group: name, name, instructions: description, identity, weightIn }];
  }

  get diagnostics(): readonly RuleDiagnostic[] {
    return this.resolver.templateDiagnostics(this.template);
  }

  get errors(): string[] {
    return errorsReachedFrom(this.template, this.resolver);
  }

  formIn(reading?: Reading | null): ConceptTemplate {
    const { template, resolver } = this;
    if (reading !== 'PUBLISHED' || template.reading === null) return template;
    return resolver.withUuid(template.uuid, template.library)[0] ?? template;
  }

  readAs({ reading, followMappedItems }: TemplateOptions): TemplateRuleSet {
    const form = this.formIn(reading);
    return cached(
      this.#readings,
      `${form.reading} ${followMappedItems}`,
      () => new TemplateRuleSet(form, this.resolver, followMappedItems ?? false),
    );
  }

  lackedBy(schema: IfcSchema): string[] {
    const names = this.template.applicableEntities;
    return names.every((name) => findEntity(name) && !schema.entity(name)) ? [...names] : [];
  }

  bind(model: RecordReader, { units }: Elements, shared?: Shared): BoundCheck {
    const compiled = this.resolver.compiled(this.template, model.schema);
    const lenses = shared?.(Lenses) ?? new Lenses(model);
    const sight = new TemplateSight([compiled], model.schema).sight({ pass: true });
    const causes = lenses.inOrder(sight, this.followMappedItems).keepAll();
    // Where records are picked by name, a failure's reason is that of its first fault.
    const verdicts = compiled.root.traits.has('named')
      ? causes
      : lenses.inAnyOrder(sight, this.followMappedItems).keepAll();
    const measures = new Measures(model, units);
    return new TemplateCheck(compiled, measures, this.followMappedItems, { verdicts, causes });
  }
}

/** The errors of a template, and of those that it refers to. Those in `seen` are passed over, and the rest join it. */
export function errorsReachedFrom(
  template: ConceptTemplate,
  resolver: Resolver,
  seen = new Set<ConceptTemplate>(),
): string[] {
  const reached = [template];
  const errors: string[][] = [];
  for (const each of reached) {
    if (seen.has(each)) continue;
    seen.add(each);
    errors.push(errorsIn(resolver.templateDiagnostics(each), each.library));
    for (const { ref } of resolver.ruleIndex(each).references)
      reached.push(resolver.withUuid(ref, each.library)[0] ?? each);
  }
  return errors.flat();
}
