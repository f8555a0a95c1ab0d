import type { Severity } from '../../engine/mvdxml/view/requirement.js';
import type { ConceptQuery, ConceptTally } from '../../engine/mvdxml/view/selection.js';
import type { OccurrenceNode, ViewQuestion } from '../../service/concepts.js';
import type { UnreadableModel } from '../../service/context.js';
import type { ServedModel } from '../../store/live-models.js';
import type { ConceptRow } from '../../worker/operations/concepts.js';

const SLICE = 5000;

export interface ModelResults {
  readonly model: ServedModel;
  /** Of the concepts that apply to some element. */
  readonly tallies: readonly ConceptTally[];
  readonly occurrences: readonly OccurrenceNode[];
}

interface Totals {
  readonly met: number;
  readonly errors: number;
  readonly warnings: number;
  readonly information: number;
  readonly undecided: number;
  /** The undecided ones that could be errors. */
  readonly undecidedErrors: number;
}

/** What `check --view` found. The single results may be millions, so they are read in slices. */
export class ViewResults {
  private constructor(
    readonly question: ViewQuestion,
    readonly models: readonly ModelResults[],
    readonly unreadable: readonly UnreadableModel[],
  ) {}

  static async of(question: ViewQuestion): Promise<ViewResults> {
    const { context, selection } = question;
    const models = await context.across(context.scope(), async (model) => {
      const [counts, occurrences] = await Promise.all([
        question.countsIn(model),
        question.occurrencesIn(model),
      ]);
      return {
        model,
        occurrences,
        tallies: selection.tally([counts]).filter(({ total }) => total > 0),
      };
    });
    const unreadable = context.models.flatMap(({ id }) => context.unreadable.get(id) ?? []);
    return new ViewResults(question, models, unreadable);
  }

  slice(
    model: ServedModel,
    filter: Partial<ConceptQuery>,
    offset: number,
    limit: number,
  ): Promise<ConceptRow[]> {
    const { context, request } = this.question;
    return context.call(model, 'conceptRows', { ...request, ...filter, offset, limit });
  }

  /** Never gives an empty slice. */
  async *slices(
    model: ServedModel,
    filter: Partial<ConceptQuery> = {},
  ): AsyncIterable<ConceptRow[]> {
    for (let offset = 0; ; offset += SLICE) {
      const rows = await this.slice(model, filter, offset, SLICE);
      if (rows.length > 0) yield rows;
      if (rows.length < SLICE) return;
    }
  }
}

/** A count of elements outside its bounds is an error in every exchange. */
export function totalsOf(models: readonly ModelResults[]): Totals {
  const tallies = models.flatMap((each) => each.tallies);
  const sum = (key: 'met' | 'unmet' | 'undecided', severity?: Severity): number =>
    tallies
      .filter(({ concept }) => severity === undefined || concept.severity === severity)
      .reduce((total, tally) => total + tally[key], 0);
  const bounds = (holds: boolean | null): number =>
    models.flatMap((each) => each.occurrences).filter((each) => each.holds === holds).length;
  return {
    met: sum('met') + bounds(true),
    errors: sum('unmet', 'ERROR') + bounds(false),
    warnings: sum('unmet', 'WARNING'),
    information: sum('unmet', 'INFO'),
    undecided: sum('undecided') + bounds(null),
    undecidedErrors: sum('undecided', 'ERROR') + bounds(null),
  };
}
