import type { Counts, Outcome, Reason, Severity } from '../verdicts.js';
import { graphqlArguments, whereNoError, type Check, type RulesChoice } from './check.js';
import { graphql } from './http.js';

export interface Cause {
  readonly key: string;
  readonly title: string;
  readonly advice: string | null;
  readonly count: number;
  readonly severity: Severity;
  readonly reason: Reason;
  readonly requirement: { readonly group: string; readonly name: string };
}

interface GroupResult {
  readonly name: string;
  readonly outcome: Outcome;
  readonly applicable: number;
}

export interface Score {
  readonly outcome: Outcome;
  readonly total: Counts;
  /** The elements that meet all that is required of them, and those for which that is decided. */
  readonly met: number;
  readonly decided: number;
}

export interface Summary extends Score {
  readonly warnings: readonly string[];
  readonly groups: readonly GroupResult[];
  readonly causes: readonly Cause[];
  readonly byStorey: readonly (readonly [string | null, Counts])[];
  readonly byEntity: readonly (readonly [string, Counts])[];
}

type Row<Count extends string> = Readonly<Record<Count, number>> & {
  readonly storey: string | null;
  readonly ifcType: string;
};

interface WholeAnswer {
  readonly outcome: Outcome;
  readonly errors: readonly Row<'passed' | 'invalid' | 'missing' | 'indeterminate'>[];
}

interface NoErrorAnswer {
  readonly all: readonly Row<'passed' | 'failed' | 'indeterminate' | 'notApplicable'>[];
  readonly warned: readonly Row<'failed'>[];
}

/** `counts` takes a failure of any severity for a failure, so the elements with no error are counted apart. */
function countFields(
  { models, choice }: Check,
  { suffix = '', groupBy, more = '' }: { suffix?: string; groupBy?: string[]; more?: string },
): string {
  const counts = (fields: string, severity?: Severity): string => {
    const args = graphqlArguments({ severity: severity && [severity], groupBy });
    return `counts${args && `(${args})`} { ${groupBy ? 'storey ifcType ' : ''}${fields} }`;
  };
  return `  whole${suffix}: check(${graphqlArguments({ ...choice, models })}) {
    outcome${more}
    errors: ${counts('passed invalid missing indeterminate', 'ERROR')}
  }
  noError${suffix}: check(${graphqlArguments({ ...choice, models, where: whereNoError(choice) })}) {
    all: ${counts('passed failed indeterminate notApplicable')}
    warned: ${counts('failed', 'WARNING')}
  }`;
}

export function summaryFields(check: Check): string {
  const more = `
    warnings
    groups { name outcome applicable }
    causes { key title advice count severity reason requirement { group name } }`;
  return countFields(check, { groupBy: ['STOREY', 'IFC_TYPE'], more });
}

export async function loadSummary(check: Check, signal: AbortSignal): Promise<Summary> {
  const { whole, noError } = await graphql<{
    whole: WholeAnswer & Pick<Summary, 'warnings' | 'groups' | 'causes'>;
    noError: NoErrorAnswer;
  }>(`{ ${summaryFields(check)} }`, {}, signal);
  const by = <Key>(keyOf: (row: Row<never>) => Key): [Key, Counts][] =>
    [...new Set(whole.errors.map(keyOf))].map((key) => [
      key,
      countsOf(whole, noError, (row) => keyOf(row) === key),
    ]);
  return {
    ...whole,
    ...scoreOf(whole, noError),
    byStorey: by(({ storey }) => storey),
    byEntity: by(({ ifcType }) => ifcType),
  };
}

/** One model's score for each choice of rules, in their order. */
export async function loadScores(
  id: string,
  choices: readonly RulesChoice[],
  signal: AbortSignal,
): Promise<Score[]> {
  const fields = choices.map((choice, index) =>
    countFields({ models: [id], choice }, { suffix: String(index) }),
  );
  const data = await graphql<Record<string, unknown>>(`{ ${fields.join(' ')} }`, {}, signal);
  return choices.map((_, index) =>
    scoreOf(data[`whole${index}`] as WholeAnswer, data[`noError${index}`] as NoErrorAnswer),
  );
}

/** The share of the elements that meet what is required; null where it would belie the outcome. */
export function passRateOf({ outcome, met, decided }: Score): number | null {
  const isTrue = outcome === 'PASS' ? decided > 0 : outcome === 'FAIL' && met < decided;
  return isTrue ? met / decided : null;
}

function scoreOf(whole: WholeAnswer, noError: NoErrorAnswer): Score {
  const total = countsOf(whole, noError, () => true);
  const met = whole.errors.reduce((sum, { passed }) => sum + passed, 0);
  return { outcome: whole.outcome, total, met, decided: met + total.invalid + total.missing };
}

function countsOf(
  { errors }: WholeAnswer,
  { all, warned }: NoErrorAnswer,
  isWanted: (row: Row<never>) => boolean,
): Counts {
  const sum = <Count extends string>(rows: readonly Row<Count>[], count: Count): number =>
    rows.filter(isWanted).reduce((total, row) => total + row[count], 0);
  return {
    passed: sum(all, 'passed'),
    invalid: sum(errors, 'invalid'),
    missing: sum(errors, 'missing'),
    indeterminate: sum(errors, 'indeterminate') + sum(all, 'indeterminate'),
    warning: sum(warned, 'failed'),
    info: sum(all, 'failed') - sum(warned, 'failed'),
    notApplicable: sum(all, 'notApplicable'),
  };
}
