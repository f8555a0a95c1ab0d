import type { ServedModel } from '../store/live-models.js';
import { ViewQuestion, type ConceptArgs, type ConceptResultNode } from './concepts.js';
import type { Context, Scope } from './context.js';
import {
  badCursor,
  decodeCursor,
  encodeCursor,
  fingerprint,
  pageSize,
  type Cursor,
} from './cursors.js';

interface ConceptListArgs extends ConceptArgs {
  readonly first?: number | null;
  readonly after?: string | null;
}

interface ConceptPage {
  readonly nodes: readonly ConceptResultNode[];
  readonly hasNextPage: boolean;
  readonly endCursor: string | null;
}

/** The concept results of several models: by model, record number and concept. Lazy. */
export class ConceptList {
  #page: Promise<ConceptPage> | undefined;

  private constructor(
    private readonly question: ViewQuestion,
    private readonly scope: Scope,
    private readonly paging: { size: number; after: Cursor | null; basis: string },
  ) {}

  static async of(context: Context, scope: Scope, args: ConceptListArgs): Promise<ConceptList> {
    const size = pageSize(args.first);
    const question = await ViewQuestion.of(context, args);
    // A cursor counts the results before it, so it holds for one filter only.
    const basis = fingerprint([question.catalog.revision, question.request]);
    const after = args.after == null ? null : await decodeCursor(context, scope, args.after, basis);
    if (after && !(Number.isSafeInteger(after.position) && after.position >= 0)) throw badCursor();
    return new ConceptList(question, scope, { size, after, basis });
  }

  async count(): Promise<number> {
    const tallies = await this.question.summary(this.scope);
    return tallies.reduce((sum, { total }) => sum + total, 0);
  }

  page(): Promise<ConceptPage> {
    return (this.#page ??= this.#readPage());
  }

  /** Opens no more models than it takes to fill the page. */
  async #readPage(): Promise<ConceptPage> {
    const { size, after, basis } = this.paging;
    const { models } = this.scope;
    const nodes: ConceptResultNode[] = [];
    let endCursor: string | null = null;
    for (const model of models.slice(after ? models.indexOf(after.model) : 0)) {
      const offset = model === after?.model ? after.position : 0;
      const room = size - nodes.length;
      // One more than fits tells whether there is a next page.
      const found = await this.#nodesIn(model, offset, room + 1);
      const taken = found.slice(0, room);
      nodes.push(...taken);
      if (taken.length > 0)
        endCursor = encodeCursor({ model, position: offset + taken.length }, basis);
      if (found.length > room) return { nodes, endCursor, hasNextPage: true };
    }
    return { nodes, endCursor, hasNextPage: false };
  }

  async #nodesIn(model: ServedModel, offset: number, limit: number): Promise<ConceptResultNode[]> {
    const { context, request, catalog } = this.question;
    const [entries = []] = await context.across({ ...this.scope, models: [model] }, () =>
      context.call(model, 'conceptPage', { ...request, offset, limit }, catalog),
    );
    return entries.map((entry) => this.question.nodeOf(model, entry));
  }
}
