import { fingerprint } from '../common/fingerprint.js';
import type { ListedFinding } from '../worker/operations/findings.js';
import type { Check } from './check.js';
import { decodeCursor, encodeCursor, pageSize, type Cursor, type PageArgs } from './cursors.js';
import { locateAll, type Located } from './located.js';

export interface FindingPage {
  readonly findings: readonly Located<ListedFinding>[];
  readonly hasNextPage: boolean;
  readonly endCursor: string | null;
}

/** The findings of a check: by model, record number and requirement. It is lazy. */
export class FindingList {
  #page: Promise<FindingPage> | undefined;

  private constructor(
    readonly check: Check,
    private readonly paging: { size: number; after: Cursor | null; basis: string },
  ) {}

  static async of(check: Check, args: PageArgs): Promise<FindingList> {
    const size = pageSize(args.first);
    // A cursor is a place in the selection, so it holds for one filter only.
    const basis = fingerprint([check.catalog.revision, check.request]);
    const after =
      args.after == null ? null : await decodeCursor(check.context, check.scope, args.after, basis);
    return new FindingList(check, { size, after, basis });
  }

  page(): Promise<FindingPage> {
    return (this.#page ??= this.#readPage());
  }

  /** Opens no more models, and checks no more records, than it takes to fill the page. */
  async #readPage(): Promise<FindingPage> {
    const { check } = this;
    const { size, after, basis } = this.paging;
    const { models } = check.scope;
    const stride = Math.max(1, check.plan.requirements.length);
    const positionOf = ({ place, requirement }: ListedFinding): number =>
      place * stride + requirement;
    let found: Located<ListedFinding>[] = [];
    for (const model of models.slice(after ? models.indexOf(after.model) : 0)) {
      const last = model === after?.model ? after.position : -1;
      let from: number | null = Math.max(0, Math.floor(last / stride));
      await check.context.across({ ...check.scope, models: [model] }, async () => {
        // One more than fits tells whether there is a next page.
        while (from !== null && found.length <= size) {
          const slice = await check.findingsIn(model, { from, limit: size + 2 - found.length });
          const fresh = slice.items.filter((each) => positionOf(each) > last);
          found = found.concat(locateAll(model, fresh));
          from = slice.next;
        }
      });
    }
    const findings = found.slice(0, size);
    const end = findings.at(-1);
    const endCursor = end
      ? encodeCursor({ model: end.model, position: positionOf(end) }, basis)
      : null;
    return { findings, endCursor, hasNextPage: found.length > size };
  }
}
