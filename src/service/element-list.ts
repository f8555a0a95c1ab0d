import { fingerprint } from '../common/fingerprint.js';
import type { ElementFilter } from '../selection/filter.js';
import { compareSortKeys, type ElementOrder, type SortKey } from '../selection/order.js';
import type { ServedModel } from '../store/live-models.js';
import type { PageEntry, Position } from '../worker/operations/pages.js';
import type { Context, ModelScope } from './context.js';
import {
  badCursor,
  decodeCursor,
  encodeCursor,
  pageSize,
  type Cursor,
  type PageArgs,
} from './cursors.js';
import { locate, type ElementNode } from './located.js';
import { validateSelection } from './validate-selection.js';

export interface ElementListArgs extends PageArgs {
  readonly where?: ElementFilter | null;
  readonly orderBy?: readonly ElementOrder[] | null;
}

export interface ElementPage {
  readonly nodes: readonly ElementNode[];
  readonly hasNextPage: boolean;
}

interface Request {
  readonly where: ElementFilter | null;
  readonly orderBy: readonly ElementOrder[];
  readonly size: number;
  readonly after: Cursor | null;
  readonly basis: string;
}

type Entry = PageEntry & { readonly model: ServedModel };

/** The elements of several models, by `orderBy`, then model, then record number. Lazy. */
export class ElementList {
  #count: Promise<number> | undefined;
  #page: Promise<ElementPage> | undefined;

  private constructor(
    private readonly context: Context,
    private readonly scope: ModelScope,
    private readonly request: Request,
  ) {}

  static async of(
    context: Context,
    scope: ModelScope,
    args: ElementListArgs,
  ): Promise<ElementList> {
    const [where, orderBy] = [args.where ?? null, args.orderBy ?? []];
    const size = pageSize(args.first);
    await validateSelection(context, where, orderBy, scope);
    // An order interleaves the models, so that a change to any of them moves every page.
    const basis =
      orderBy.length > 0
        ? fingerprint([
            orderBy,
            context.catalog.revision,
            await Promise.all(scope.models.map(({ revision }) => revision.hash())),
          ])
        : '';
    const after = args.after == null ? null : await decodeCursor(context, scope, args.after, basis);
    return new ElementList(context, scope, { where, orderBy, size, after, basis });
  }

  count(): Promise<number> {
    return (this.#count ??= this.context
      .across(this.scope, (model) => this.#countIn(model))
      .then((counts) => counts.reduce((sum, each) => sum + each, 0)));
  }

  page(): Promise<ElementPage> {
    return (this.#page ??= this.#readPage());
  }

  cursorOf({ model, expressId }: ElementNode): string {
    return encodeCursor({ model, position: expressId }, this.request.basis);
  }

  async #readPage(): Promise<ElementPage> {
    const { orderBy, size } = this.request;
    // One more than is asked for tells whether there is a next page.
    const entries = await (orderBy.length > 0
      ? this.#merged(size + 1)
      : this.#consecutive(size + 1));
    return {
      nodes: entries.slice(0, size).map(({ model, element }) => locate(model, element)),
      hasNextPage: entries.length > size,
    };
  }

  /** Opens no more models than it takes to fill the page. */
  async #consecutive(limit: number): Promise<Entry[]> {
    const { after } = this.request;
    const models = this.scope.models.slice(after ? this.scope.models.indexOf(after.model) : 0);
    // If the total is wanted too, it is counted side by side, and says which models to pass over.
    await Promise.resolve();
    if (models.length > 1) await this.#count;
    let entries: Entry[] = [];
    for (const model of models) {
      if (entries.length >= limit) break;
      const found = await this.context.across({ ...this.scope, models: [model] }, async () =>
        models.length > 1 && (await this.#countIn(model)) === 0
          ? []
          : this.#entriesIn(model, [], limit - entries.length),
      );
      entries = entries.concat(found.flat());
    }
    return entries;
  }

  async #merged(limit: number): Promise<Entry[]> {
    const { orderBy, after } = this.request;
    const key =
      after &&
      (await this.context.ask(after.model, 'sortKey', { orderBy, expressId: after.position }));
    if (after && !key) throw badCursor();
    const pages = await this.context.across(this.scope, (model) =>
      this.#entriesIn(model, key ?? [], limit),
    );
    // The sort is stable, which keeps ties in the order of model and record number.
    return pages.flat().sort((a, b) => compareSortKeys(orderBy, a.key, b.key));
  }

  async #entriesIn(model: ServedModel, key: SortKey, limit: number): Promise<Entry[]> {
    const { where, orderBy } = this.request;
    const after = this.#positionIn(model, key);

    const entries = await this.context.ask(model, 'page', { where, orderBy, after, limit });
    return entries.map((entry) => ({ model, ...entry }));
  }

  #positionIn(model: ServedModel, key: SortKey): Position | null {
    const { after } = this.request;
    if (!after) return null;
    if (model === after.model) return { key, expressId: after.position };
    return { key, expressId: model.id < after.model.id ? Number.MAX_SAFE_INTEGER : -1 };
  }

  #countIn(model: ServedModel): Promise<number> {
    return this.context.ask(model, 'count', { where: this.request.where });
  }
}
