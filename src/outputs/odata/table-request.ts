import { UserError } from '../../common/errors.js';
import type { Context } from '../../service/context.js';
import { badParameter, readParameters, type TableQuery } from '../parameters.js';
import { contentTag } from '../tables/content-tag.js';
import type { Table } from '../tables/table.js';
import { compileFilter } from './compile.js';
import { contextUrl, entityWriter, type Presentation } from './entities.js';
import { badQuery } from './errors.js';
import { NamedFilter } from './named-filter.js';
import { selectedNames, wantsCount, wholeNumber, type Options } from './options.js';
import { parseFilter, parseKey, parseOrderBy, type Expression } from './parse.js';
import { isPushedDownWhole, pushDown } from './push-down.js';
import type { Result, Results } from './results.js';
import { compileOrder, type RowOrder } from './sort.js';

/** One request for the rows of a table. Making it checks the query, and opens no model. */
export class TableRequest {
  /** The parameters of the URL, narrowed by the filter. */
  readonly parameters: TableQuery;
  readonly #keeps: Result['keeps'] = () => true;
  readonly #doubt: UserError | undefined;
  readonly #keepsAll: boolean;
  readonly #order: RowOrder | null;

  constructor(
    private readonly context: Context,
    private readonly results: Results,
    private readonly table: Table,
    private readonly query: { options: Options; rest: URLSearchParams; key?: string },
  ) {
    const { options, rest, key } = query;
    const { $filter, $orderby } = options;
    this.parameters = readParameters(rest, table.parameters, table.name);
    if (table.name === 'elements' && this.parameters.property) {
      throw badParameter(
        'In OData the columns are those of $metadata. Join "properties", or read /tables/elements.csv with "property".',
      );
    }
    if (this.parameters.attribute ?? this.parameters.materialProperty) {
      throw badParameter(
        `In OData the columns are those of $metadata. For more, read /tables/${table.name}.csv.`,
      );
    }
    let filter: Expression | null = $filter === undefined ? null : parseFilter($filter);
    if (key !== undefined) filter = parseKey(key, table.key);
    if (filter) {
      // Columns and types are checked first, and on the filter as it was written.
      compileFilter(filter, table.columns);
      const named = new NamedFilter(filter, table);
      this.parameters = pushDown(context, table, this.parameters, named);
      this.#keeps = compileFilter(named.expression, table.columns);
      this.#doubt = named.doubt;
    }
    this.#keepsAll = !filter || isPushedDownWhole(filter);
    this.#order =
      $orderby === undefined ? null : compileOrder(parseOrderBy($orderby), table.columns);
  }

  /** A hash of all that the rows depend on, and of `form`. */
  async tag(form: unknown): Promise<string> {
    const { context, table, parameters } = this;
    return contentTag(context, parameters, [form, await table.basis?.(context, parameters)]);
  }

  /** As OData says, `$top`, `$skip` and `$orderby` do not change a count. They must still be valid. */
  async count(): Promise<number> {
    for (const name of ['$top', '$skip'] as const) wholeNumber(this.query.options, name);
    return this.#count(await this.#open());
  }

  async entity(presentation: Presentation): Promise<object> {
    const { table, context } = this;
    const selected = selectedNames(this.query.options, table);
    const stretch = { start: 0, end: 1, reach: 1 };
    const [row] = await this.results.rows(context, await this.#open(), stretch);
    if (!row) throw new UserError('NOT_FOUND', `No row of ${table.name} has this key.`);
    return {
      '@odata.context': `${contextUrl(presentation.root, table, selected)}/$entity`,
      ...entityWriter(table, selected, presentation)(row),
    };
  }

  async page(presentation: Presentation, pageSize: number): Promise<object> {
    const { table, context, results } = this;
    const { options } = this.query;
    const selected = selectedNames(options, table);
    const skip = wholeNumber(options, '$skip') ?? 0;
    const reach = skip + (wholeNumber(options, '$top') ?? Infinity);
    const isCounted = wantsCount(options);
    const token = options.$skiptoken === undefined ? null : readToken(options.$skiptoken);

    const result = await this.#open();
    if (token && token.tag !== result.tag) {
      throw new UserError(
        'STALE_CURSOR',
        'A model, a template or the query has changed since the first page. Start again from there.',
      );
    }
    const start = skip + (token?.sent ?? 0);
    // One row more tells whether there is a next page.
    const end = Math.min(start + pageSize + 1, reach);
    const rows = await results.rows(context, result, { start, end, reach });
    if (rows.length === 0 && start === 0 && end > 0) await this.#confirmEmpty(result);
    const count = isCounted ? await this.#count(result) : undefined;
    const next = `${result.tag}.${start - skip + pageSize}`;
    return {
      '@odata.context': contextUrl(presentation.root, table, selected),
      '@odata.count': presentation.integersAsText ? count?.toString() : count,
      value: rows.slice(0, pageSize).map(entityWriter(table, selected, presentation)),
      '@odata.nextLink': rows.length > pageSize ? this.#link(presentation.root, next) : undefined,
    };
  }

  async #open(): Promise<Result> {
    const { context, table, parameters } = this;
    const { options, key } = this.query;
    const source = await table.open(context, parameters);
    const tag = await this.tag([table.name, key, options.$filter, options.$orderby]);
    return { tag, source, keeps: this.#keeps, order: this.#order };
  }

  async #count(result: Result): Promise<number> {
    const { count } = result.source;
    const total = await (count && this.#keepsAll
      ? count(this.context)
      : this.results.count(this.context, result));
    if (total === 0) await this.#confirmEmpty(result);
    return total;
  }

  async #confirmEmpty({ source }: Result): Promise<void> {
    if (this.#doubt) throw this.#doubt;
    await source.confirmEmpty?.(this.context);
  }

  #link(root: string, $skiptoken: string): string {
    const { options, rest } = this.query;
    const pairs = [...rest, ...Object.entries({ ...options, $skiptoken })];
    const search = pairs.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join('&');
    return `${root}${this.table.name}?${search}`;
  }
}

function readToken(token: string): { tag: string; sent: number } {
  const [, tag, sent] = /^([\da-f]+)\.(\d{1,15})$/.exec(token) ?? [];
  if (tag) return { tag, sent: Number(sent) };
  throw badQuery('This is not a $skiptoken of this service. Follow @odata.nextLink as it came.');
}
