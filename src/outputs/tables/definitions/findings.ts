// The tables of every kind of rule set. `findings` joins `elements`, `causes` and `requirements`.
import type { CheckPlan } from '../../../engine/checks/plan.js';
import {
  outcomeOf,
  totalOf,
  type CheckedRecord,
  type Tally,
} from '../../../engine/checks/tally.js';
import { UNMET } from '../../../engine/checks/verdict.js';
import { byUrgency, requireChecked, type Check } from '../../../service/check.js';
import type { Context } from '../../../service/context.js';
import type { ServedModel } from '../../../store/live-models.js';
import type { Cell } from '../../../worker/operations/tables.js';
import type { Parameters, TableQuery } from '../../parameters.js';
import { checksOf, FINDING_PARAMETERS, readableModels, RULES_PARAMETERS } from '../../selection.js';
import {
  findingsSource,
  optional,
  partOf,
  required,
  rowOf,
  type Column,
  type Part,
  type Source,
  type Table,
} from '../table.js';
import { GLOBAL_ID, MODEL } from './shared-columns.js';

const REQUIREMENT_COLUMNS = [
  required('rules', 'text', 'The rule set, under its plainest name.'),
  optional('exchange', 'text', 'The exchange requirement that gives the severity.'),
  required('group', 'text', 'The concept root; for a template, its name.'),
  required('requirement', 'text', 'The name of the requirement.'),
  required('requirementKey', 'text', 'Its key, which stays the same from run to run.'),
  required('severity', 'text', 'What it means to fail it: ERROR, WARNING or INFO.'),
];
const CAUSE = optional(
  'cause',
  'text',
  'What is wrong, with no record number or element name in it.',
);
const CAUSE_KEY = optional('causeKey', 'text', 'The key of that cause, the same in every model.');
const REASON = optional('reason', 'text', 'For a failure: MISSING or INVALID.');
const ROW_KEY = required('rowKey', 'text', 'What tells the rows of one model and rule set apart.');
const KEY = ['model', 'rules', 'rowKey'];

const FINDING_COLUMNS = [
  MODEL,
  optional(
    'expressId',
    'integer',
    'The record number; null for a finding on the model as a whole.',
  ),
  GLOBAL_ID,
  optional('name', 'text', 'Its name.'),
  optional('ifcType', 'text', 'Its exact entity.'),
  optional('storey', 'text', 'The name of its storey.'),
  ...REQUIREMENT_COLUMNS,
  required('status', 'text', 'PASS, FAIL or INDETERMINATE.'),
  REASON,
  CAUSE,
  CAUSE_KEY,
  optional('message', 'text', 'What is wrong with this record, or why that is undecided.'),
  optional('line', 'integer', 'The line of the record in the file.'),
  ROW_KEY,
];

export const findings: Table = {
  name: 'findings',
  description: 'One row for each requirement of a rule set and each record that it applies to.',
  key: KEY,
  parameters: FINDING_PARAMETERS,
  columns: FINDING_COLUMNS,
  async open(context, parameters) {
    const checks = await checksOf(context, parameters);
    return namedOnly(parameters, findingsTable(await readableModels(context, parameters), checks));
  },
};

export function findingsTable(models: readonly ServedModel[], checks: readonly Check[]): Source {
  return findingsSource(
    FINDING_COLUMNS,
    models,
    checks,
    { explained: UNMET, withCause: true },
    (plan, finding, model) => {
      const { record, status, reason, cause, grounds } = finding;
      const { expressId, globalId, name, ifcType, storey, line }: Partial<CheckedRecord> =
        record ?? {};
      const fields = requirementFields(plan, finding.requirement, expressId);
      return [
        {
          ...fields,
          model,
          expressId,
          globalId,
          name,
          ifcType,
          storey,
          line,
          status,
          reason,
          cause: cause?.title,
          causeKey: cause?.key,
          message: grounds?.message,
        },
      ];
    },
  );
}

const CAUSE_COLUMNS = [
  MODEL,
  ...REQUIREMENT_COLUMNS,
  CAUSE,
  CAUSE_KEY,
  REASON,
  optional('advice', 'text', 'What to do about it, where that is known.'),
  required('count', 'integer', 'How many findings of the model have this cause.'),
  ROW_KEY,
];

export const causes: Table = {
  name: 'causes',
  description:
    'One row for each model and each thing that is wrong with it: errors first, then the commonest.',
  key: KEY,
  parameters: [...RULES_PARAMETERS, 'reason', 'causeKey'],
  columns: CAUSE_COLUMNS,
  open: (context, parameters) =>
    talliesSource(context, parameters, CAUSE_COLUMNS, ({ plan }, tally, model) =>
      byUrgency(plan, tally.causes).map(({ title, key, reason, advice, count, requirement }) => ({
        ...requirementFields(plan, requirement, key.split('.')[1]),
        model,
        cause: title,
        causeKey: key,
        reason,
        advice,
        count,
      })),
    ),
};

const COUNT_COLUMNS = [
  MODEL,
  ...REQUIREMENT_COLUMNS,
  required(
    'outcome',
    'text',
    'PASS, FAIL, INDETERMINATE or NOTHING_CHECKED, whatever its severity.',
  ),
  required('applicable', 'integer', 'The records that it applies to.'),
  required('passed', 'integer', 'Those that pass.'),
  required('failed', 'integer', 'Those that fail.'),
  required('indeterminate', 'integer', 'Those that could not be decided.'),
  optional('cause', 'text', 'The commonest cause of its failures.'),
  optional('instructions', 'text', 'The author’s words for the modeller.'),
  optional('source', 'text', 'The published rule that it restates.'),
  ROW_KEY,
];

export const requirements: Table = {
  name: 'requirements',
  description: 'One row for each model and requirement, whether it applies to anything or not.',
  key: KEY,
  parameters: RULES_PARAMETERS,
  columns: COUNT_COLUMNS,
  open: (context, parameters) =>
    talliesSource(context, parameters, COUNT_COLUMNS, (check, tally, model) =>
      check.requirementsIn(tally).map((each) => ({
        ...each,
        ...requirementFields(check.plan, each.index),
        model,
        outcome: outcomeOf(each),
        applicable: totalOf(each),
        cause: byUrgency(
          check.plan,
          tally.causes.filter(({ requirement }) => requirement === each.index),
        )[0]?.title,
        instructions: each.instructions,
        source: each.source,
      })),
    ),
};

async function talliesSource<Name extends string>(
  context: Context,
  parameters: TableQuery,
  columns: readonly Column<Name>[],
  recordsOf: (
    check: Check,
    tally: Tally,
    model: string,
  ) => Record<NoInfer<Name>, Cell | undefined>[],
): Promise<Source> {
  const checks = await checksOf(context, parameters);
  const parts = (await readableModels(context, parameters)).flatMap((model) =>
    checks.map((check): Part => async (reader, from) => {
      const records = recordsOf(check, await check.tallyIn(model, true, reader), model.id);
      return partOf(records.map((record) => rowOf(columns, record)))(reader, from);
    }),
  );
  return namedOnly(parameters, {
    columns,
    parts,
    confirmEmpty: (reader) => requireChecked(reader, checks),
  });
}

/** Of all rule sets, some always apply to nothing, and that is no reason to refuse the table. */
function namedOnly({ rules }: Parameters, source: Source): Source {
  return rules ? source : { ...source, confirmEmpty: undefined };
}

function requirementFields(
  { ref, exchange, requirements: all }: CheckPlan,
  index: number,
  part?: string | number,
): Record<(typeof REQUIREMENT_COLUMNS)[number]['name'] | 'rowKey', Cell | undefined> {
  const { group, name, key, severity } = all[index] ?? {};
  const rowKey = [exchange?.uuid, key, part].filter((each) => each !== undefined).join('/');
  return {
    rules: ref,
    exchange: exchange?.name,
    group,
    requirement: name,
    requirementKey: key,
    severity,
    rowKey,
  };
}
