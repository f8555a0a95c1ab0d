import type { Counts } from '../verdicts.js';
import { graphql } from './http.js';
import { graphqlArguments, type Check, type Scope } from './question.js';

export interface Summary extends Counts {
  readonly passRate: number | null;
}

export interface Summaries {
  readonly total: readonly Summary[];
  readonly byStorey: readonly (Summary & { readonly storey: string | null })[];
  readonly byEntity: readonly (Summary & { readonly ifcType: string })[];
}

const COUNTS = 'passed invalid missing indeterminate notApplicable passRate';

export function summaryFields({ models, check }: Scope): string {
  const args = graphqlArguments({ ...check, models });
  return `  total: conformanceSummary(${args}) {
    ${COUNTS}
  }
  byStorey: conformanceSummary(${args}, groupBy: [STOREY]) {
    storey ${COUNTS}
  }
  byEntity: conformanceSummary(${args}, groupBy: [IFC_TYPE]) {
    ifcType ${COUNTS}
  }`;
}

export function loadSummaries(scope: Scope, signal: AbortSignal): Promise<Summaries> {
  return graphql(`{ ${summaryFields(scope)} }`, {}, signal);
}

/** One model's summary for each check, in their order. Undefined where it has no products. */
export async function loadModelSummaries(
  id: string,
  checks: readonly Check[],
  signal: AbortSignal,
): Promise<(Summary | undefined)[]> {
  const fields = checks.map(
    (check, index) =>
      `t${index}: conformanceSummary(${graphqlArguments({ ...check, models: [id] })}) { ${COUNTS} }`,
  );
  const data = await graphql<Record<string, Summary[]>>(`{ ${fields.join(' ')} }`, {}, signal);
  return checks.map((_, index) => data[`t${index}`]?.[0]);
}
