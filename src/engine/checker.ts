import { cached } from '../common/cached.js';
import type { RecordReader } from '../ifc/model.js';
import type { StepId } from '../ifc/values.js';
import type { Catalog } from './catalog.js';
import type { TemplateCheck, TemplateQuery } from './checks/verdict.js';
import type { ConceptTemplate } from './mvdxml/concept-template.js';
import { Measures } from './mvdxml/template/measures.js';
import { CompiledCheck } from './mvdxml/template/template-check.js';
import type { ViewPlan } from './mvdxml/view/plan.js';
import { ViewCheck } from './mvdxml/view/view-check.js';

/** Checks one model revision against one catalog, and owns every result that is kept. */
export class Checker {
  readonly #measures: Measures;
  readonly #direct = new Map<ConceptTemplate, CompiledCheck>();
  readonly #following = new Map<ConceptTemplate, CompiledCheck>();
  readonly #views = new Map<ViewPlan, ViewCheck>();

  constructor(
    readonly model: RecordReader,
    readonly catalog: Catalog,
  ) {
    this.#measures = new Measures(model);
  }

  /** Throws a UserError for an unknown or ambiguous template, and for a heading. */
  check({ template, reading, followMappedItems }: TemplateQuery): TemplateCheck {
    return this.#check(this.catalog.checkable(template, reading), followMappedItems);
  }

  /** For asking many templates at once, where keeping every verdict would cost too much memory. */
  passTest({ template, reading, followMappedItems }: TemplateQuery): (id: StepId) => boolean {
    const check = this.#check(this.catalog.checkable(template, reading), followMappedItems);
    return (id) => check.decide(id).status === 'PASS';
  }

  /** Throws a UserError for an unknown or ambiguous view. */
  view(ref: string): ViewCheck {
    const { catalog } = this;
    const plan = catalog.plan(catalog.view(ref));
    const templateCheck = (template: ConceptTemplate): CompiledCheck =>
      this.#check(template, false);
    return cached(
      this.#views,
      plan,
      () => new ViewCheck(plan, { resolver: catalog, measures: this.#measures, templateCheck }),
    );
  }

  #check(template: ConceptTemplate, followMappedItems: boolean): CompiledCheck {
    return cached(followMappedItems ? this.#following : this.#direct, template, () => {
      const compiled = this.catalog.compiled(template, this.model.schema);
      return new CompiledCheck(compiled, this.#measures, followMappedItems);
    });
  }
}
