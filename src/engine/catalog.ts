import { cached } from '../common/cached.js';
import { UserError } from '../common/errors.js';
import { createRevisionHash, revisionOf } from '../ifc/revision.js';
import type { IfcSchema } from '../ifc/schema/schema.js';
import type { Reading } from './checks/verdict.js';
import {
  withSubTemplates,
  type ConceptTemplate,
  type MvdDiagnostic,
} from './mvdxml/concept-template.js';
import { indexRules } from './mvdxml/diagnose/rule-ids.js';
import { diagnoseTemplate } from './mvdxml/diagnose/template.js';
import { byLine, isHeading, quoted } from './mvdxml/diagnostics.js';
import type { Library } from './mvdxml/library.js';
import { withNestedViews, type ModelView } from './mvdxml/model-view.js';
import type { Resolver, RuleIndex } from './mvdxml/resolver.js';
import { compileTemplate } from './mvdxml/template/compile.js';
import type { CompiledTemplate } from './mvdxml/template/nodes.js';
import { planView, type ViewPlan } from './mvdxml/view/plan.js';
import { NameIndex } from './name-index.js';

const MAX_LISTED = 25;

/** Every loaded library: finds templates and views by name, and owns what is derived from them. */
export class Catalog implements Resolver {
  /** Depends on content alone. */
  readonly revision: string;
  /** Every template once, sub-templates included, in its default reading. */
  readonly templates: readonly ConceptTemplate[];
  readonly views: readonly ModelView[];

  readonly #templateIndex: NameIndex<ConceptTemplate>;
  readonly #viewIndex: NameIndex<ModelView>;
  readonly #byUuid = new Map<string, ConceptTemplate[]>();
  readonly #published = new Map<ConceptTemplate, ConceptTemplate>();
  readonly #ruleIndexes = new Map<ConceptTemplate, RuleIndex>();
  readonly #plans = new Map<ModelView, ViewPlan>();
  readonly #diagnostics = new Map<ConceptTemplate, MvdDiagnostic[]>();
  readonly #compiled = new Map<IfcSchema, Map<ConceptTemplate, CompiledTemplate>>();

  /** The built-in libraries first, then the users'. */
  constructor(readonly libraries: readonly Library[]) {
    const names = new Set<string>();
    const hash = createRevisionHash();
    for (const { name, revision } of libraries) {
      if (names.has(name.toLowerCase())) {
        const message = `Two template libraries are named ${quoted(name)}. Rename one file.`;
        throw new UserError('DUPLICATE_LIBRARY', message);
      }
      names.add(name.toLowerCase());
      hash.update(JSON.stringify([name, revision]));
    }
    this.revision = revisionOf(hash);
    this.#templateIndex = new NameIndex(
      { label: 'template', code: 'TEMPLATE' },
      libraries,
      (each) => withSubTemplates(each.templates),
    );
    this.#viewIndex = new NameIndex({ label: 'model view', code: 'VIEW' }, libraries, (each) =>
      withNestedViews(each.views),
    );
    this.views = this.#viewIndex.items;
    this.templates = this.#templateIndex.items.map((template) => {
      cached(this.#byUuid, template.uuid, () => []).push(template);
      if (template.documentedForm) this.#published.set(template.documentedForm, template);
      return template.documentedForm ?? template;
    });
  }

  template(ref: string, reading: Reading = 'DOCUMENTED'): ConceptTemplate {
    const template = this.#templateIndex.find(ref);
    return (reading === 'DOCUMENTED' && template.documentedForm) || template;
  }

  /** As `template`, but a heading is an error. */
  checkable(ref: string, reading: Reading = 'DOCUMENTED'): ConceptTemplate {
    const template = this.template(ref, reading);
    if (!isHeading(template)) return template;
    const subTemplates = withSubTemplates(template.subTemplates);
    const checkable = subTemplates.filter((sub) => !isHeading(sub));
    const suggestions = checkable.slice(0, MAX_LISTED).map((sub) => this.refOf(sub));
    const names = subTemplates.slice(0, MAX_LISTED).map(({ name }) => quoted(name));
    const advice =
      suggestions.length > 0
        ? `Check one of its sub-templates: ${suggestions.map(quoted).join(', ')}.`
        : `No sub-template has any either${names.length > 0 ? `: ${names.join(', ')}` : ''}.`;
    const message = `${quoted(template.name)} is a heading: it has no rules. ${advice}`;
    throw new UserError('TEMPLATE_IS_HEADING', message, { suggestions });
  }

  /** A ref that resolves to this very template, given its reading. */
  refOf(template: ConceptTemplate): string {
    return this.#templateIndex.refOf(this.#published.get(template) ?? template);
  }

  view(ref: string): ModelView {
    return this.#viewIndex.find(ref);
  }

  refOfView(view: ModelView): string {
    return this.#viewIndex.refOf(view);
  }

  withUuid(uuid: string, library: string): ConceptTemplate[] {
    const all = this.#byUuid.get(uuid) ?? [];
    const owner = all.some((each) => each.library === library) ? library : all[0]?.library;
    return all.filter((each) => each.library === owner);
  }

  templateDiagnostics(template: ConceptTemplate): readonly MvdDiagnostic[] {
    return cached(this.#diagnostics, template, () => byLine(diagnoseTemplate(template, this)));
  }

  /** All the problems in a library, in file order. */
  libraryDiagnostics(library: Library): MvdDiagnostic[] {
    const ofTemplates = withSubTemplates(library.templates).flatMap((each) =>
      this.templateDiagnostics(each),
    );
    const ofViews = withNestedViews(library.views).flatMap(
      (view) => this.plan(view).ownDiagnostics,
    );
    return byLine([...library.diagnostics, ...ofTemplates, ...ofViews]);
  }

  plan(view: ModelView): ViewPlan {
    return cached(this.#plans, view, () => planView(view, this));
  }

  ruleIndex(template: ConceptTemplate): RuleIndex {
    return cached(this.#ruleIndexes, template, () => indexRules(template));
  }

  compiled(template: ConceptTemplate, schema: IfcSchema): CompiledTemplate {
    const ofSchema = cached(
      this.#compiled,
      schema,
      () => new Map<ConceptTemplate, CompiledTemplate>(),
    );
    return cached(ofSchema, template, () => compileTemplate(template, schema, this));
  }
}
