// The findings that fail on either side, as rows: the new ones first, and by cause.
import { FINDING_CHANGE_KINDS } from '../../../engine/compare/kinds.js';
import type { Cell } from '../../../worker/operations/tables.js';
import { findings, requirementFields } from '../../tables/definitions/findings.js';
import { optional, required, type Column } from '../../tables/table.js';
import type { SinceDigest } from './digest.js';

export const CHANGE_COLUMNS: readonly Column[] = [
  required('change', 'text', 'NEWLY_FAILING, STILL_FAILING, UNDECIDED, FIXED or GONE.'),
  ...findings.columns.filter(({ name }) => name !== 'rowKey'),
  optional('statusBefore', 'text', 'Its earlier status, if it had one.'),
  optional('expressIdBefore', 'integer', 'The record number on the earlier side.'),
  optional('globalIdBefore', 'text', 'The GlobalId on the earlier side.'),
];

export async function* changeRows(
  { checks }: SinceDigest,
  kinds: readonly string[] = FINDING_CHANGE_KINDS,
): AsyncIterable<Record<string, Cell>[]> {
  for (const kind of kinds) {
    for (const { compared, causes } of checks) {
      for (const cause of causes.filter((each) => each.kind === kind)) {
        for await (const batch of compared.explain(cause.changes)) {
          yield batch.map(({ model, record, before, after, statuses, grounds }) => {
            const fields: Record<string, Cell | undefined> = {
              change: kind,
              ...record,
              model: model.id,
              // A number of the earlier file would point at another record of the later one.
              ...(!after && { expressId: null, line: null }),
              ...requirementFields(compared.check.plan, cause.requirement),
              status: statuses.after,
              reason: cause.reason,
              cause: cause.title,
              causeKey: cause.key,
              message: grounds?.message,
              statusBefore: statuses.before,
              expressIdBefore: before?.expressId,
              globalIdBefore: before?.globalId,
            };
            return Object.fromEntries(
              CHANGE_COLUMNS.map(({ name }) => [name, fields[name] ?? null]),
            );
          });
        }
      }
    }
  }
}
