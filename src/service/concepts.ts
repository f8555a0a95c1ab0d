import { cached } from '../common/cached.js';
import type { Catalog } from '../engine/catalog.js';
import { kindOf } from '../engine/mvdxml/view/concept-table.js';
import type { PlannedRoot } from '../engine/mvdxml/view/plan.js';
import type { ConceptExplanation, Occurrences } from '../engine/mvdxml/view/results.js';
import {
  ConceptSelection,
  type ConceptTally,
  type WeightedConcept,
} from '../engine/mvdxml/view/selection.js';
import type { ServedModel } from '../store/live-models.js';
import type { ConceptEntry, ConceptRequest } from '../worker/operations/concepts.js';
import type { Context, Scope } from './context.js';
import { draftOf } from './drafts.js';
import { locate, type ElementNode, type Located } from './located.js';
import { validateSelection } from './validate-selection.js';

export interface ConceptArgs extends ConceptRequest {
  /** mvdXML text that holds the view. */
  readonly draft?: string | null;
}

export interface ConceptResultNode {
  readonly element: ElementNode;
  readonly concept: WeightedConcept;
  readonly holds: boolean | null;
  readonly explain: () => Promise<ConceptExplanation>;
}

export type OccurrenceNode = Located<Omit<Occurrences, 'root'> & { readonly root: PlannedRoot }>;

/** By their arguments. They end with their request. */
const questions = new WeakMap<Context, Map<string, ViewQuestion>>();

/** One question about the results of a model view, with its names resolved. */
export class ViewQuestion {
  readonly catalog: Catalog;
  readonly request: ConceptRequest;
  readonly selection: ConceptSelection;

  constructor(
    readonly context: Context,
    { view: ref, draft: text, exchange, concepts, holds, status, severity, where }: ConceptArgs,
  ) {
    const draft = text == null ? undefined : draftOf(context, text);
    const catalog = (this.catalog = draft?.catalog ?? context.catalog);
    const view = catalog.view(draft ? `${draft.library.name}:${ref}` : ref);
    // However the view was spelt, its checks share a batch.
    this.request = {
      view: catalog.refOfView(view),
      exchange,
      concepts,
      holds,
      status,
      severity,
      where,
    };
    this.selection = new ConceptSelection(catalog.plan(view), this.request);
  }

  /** For a field that every row of a list asks with the same arguments. */
  static shared(context: Context, args: ConceptArgs): ViewQuestion {
    const known = questions.get(context) ?? new Map<string, ViewQuestion>();
    questions.set(context, known);
    const draft = args.draft == null ? null : draftOf(context, args.draft).library.name;
    return cached(known, JSON.stringify({ ...args, draft }), () => new ViewQuestion(context, args));
  }

  /** As the constructor, and checks the names in `where` too. */
  static async of(context: Context, args: ConceptArgs): Promise<ViewQuestion> {
    const question = new ViewQuestion(context, args);
    await validateSelection(context, args.where ?? null);
    return question;
  }

  countsIn(model: ServedModel): Promise<number[]> {
    return this.context.recall(model, 'conceptCounts', this.request, this.catalog);
  }

  async summary(scope: Scope): Promise<ConceptTally[]> {
    return this.selection.tally(await this.context.across(scope, (model) => this.countsIn(model)));
  }

  async occurrencesIn(model: ServedModel): Promise<OccurrenceNode[]> {
    const { view } = this.request;
    const { roots } = this.selection.plan;
    const all = await this.context.recall(model, 'conceptOccurrences', { view }, this.catalog);
    return all.flatMap((each) => {
      const root = roots[each.root];
      return root ? { ...each, root, model } : [];
    });
  }

  async resultsOf(element: ElementNode): Promise<ConceptResultNode[]> {
    const { model, expressId } = element;
    const { view } = this.request;
    const cells = await this.context.load(
      model,
      'elementConcepts',
      expressId,
      { view },
      this.catalog,
    );
    const { kinds } = this.selection;
    return cells
      .filter(({ concept, holds }) => kinds[kindOf(concept, holds)])
      .map((cell) => this.nodeOf(model, { ...cell, element }));
  }

  nodeOf(model: ServedModel, { element, concept, holds }: ConceptEntry): ConceptResultNode {
    const { context, catalog, request } = this;
    const key = { id: element.expressId, concept };
    return {
      element: locate(model, element),
      concept: this.selection.concept(concept),
      holds,
      explain: () =>
        context.load(model, 'conceptExplanation', key, { view: request.view }, catalog),
    };
  }
}
