// The sheets that are read from top to bottom: the summary, and the causes.
import type { WriteSheet } from 'hucre/xlsx';
import { GROUP_HEAD, MODEL_HEAD, type CheckDigest, type Digest } from '../digest.js';
import { MARKS } from '../standing.js';
import { centred, filtered, headings, marked, sheetOf, text, type Styled } from './sheet.js';

/** These sheets are built in memory. */
export const MAX_LISTED = 5000;

/** `notes` say what the other sheets leave out. */
export function summarySheet(digest: Digest, notes: readonly string[]): WriteSheet {
  const { standing, headline, subject, imprint, checks, models, ruleSets } = digest;
  const { ink, paper } = MARKS[standing];
  const lines = (all: readonly string[]): Styled[][] => capped(all.map((line) => [line]));
  const rows: Styled[][] = [
    [text(headline, { size: 20, bold: true, color: { rgb: ink } }, paper)],
    ...checks.map(({ title, verdict, standing: own }) => [
      text(
        `${title}${checks.length > 1 ? ` (${MARKS[own].label.toLowerCase()})` : ''}: ${verdict}`,
        {},
        paper,
      ),
    ]),
    ...notes.map((note) => [text(note, { bold: true }, MARKS.WARNING.paper)]),
    [`Model check of ${subject}. ${imprint}`],
    ...section('What was not checked', lines([...digest.narrowing, ...digest.warnings])),
    ...checks.flatMap((check) => section(check.title, resultsOf(check))),
    ...section('Faults in the files', lines(digest.diagnostics)),
    ...section('Models', [headings(models.head), ...models.rows.map((row) => [...row])]),
    ...section('Rules', [headings(ruleSets.head), ...ruleSets.rows.map((row) => [...row])]),
  ];
  return { ...sheetOf('Summary', [56, 20, 24, 26, 24], rows), view: { showGridLines: false } };
}

function resultsOf({ models, groups }: CheckDigest): Styled[][] {
  const byModel = [
    headings(MODEL_HEAD, 2),
    ...models.map(({ model, standing, failures }) => [
      model.id,
      marked(standing),
      ...Object.values(failures),
    ]),
    [],
  ];
  return [
    ...(models.length > 1 ? byModel : []),
    headings(GROUP_HEAD, 2),
    ...capped(
      groups.map(({ name, standing, passed, failed, indeterminate }) => [
        name,
        marked(standing),
        passed,
        failed,
        indeterminate,
      ]),
    ),
  ];
}

export function causesSheet({ checks }: Digest): WriteSheet {
  const rows = capped(
    checks.flatMap(({ check: { plan }, causes }) =>
      causes.map(({ title, count, advice, requirement }) => {
        const { severity, group, name, instructions = null } = plan.requirement(requirement);
        return [
          marked(severity),
          centred(count),
          title,
          advice,
          instructions,
          group,
          name,
          plan.ref,
        ];
      }),
    ),
  );
  const head = [
    'Severity',
    'Count',
    'Cause',
    'What to do',
    'Instructions',
    'Group',
    'Requirement',
    'Rule set',
  ];
  const widths = [13, 9, 48, 48, 32, 24, 32, 22];
  return filtered(
    sheetOf('Causes', widths, [headings(head), ...rows]),
    Math.min(rows.length, MAX_LISTED),
  );
}

export function section(title: string, rows: Styled[][]): Styled[][] {
  return rows.length > 0 ? [[], [text(title, { size: 14, bold: true })], ...rows] : [];
}

export function capped(rows: Styled[][]): Styled[][] {
  const rest = rows.length - MAX_LISTED;
  return rest > 0 ? [...rows.slice(0, MAX_LISTED), [`And ${rest} more.`]] : rows;
}
