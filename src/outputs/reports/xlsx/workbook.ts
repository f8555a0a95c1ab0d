import { writeXlsx, XLSX_MAX_ROWS_PER_SHEET } from 'hucre/xlsx';
import type { Check } from '../../../service/check.js';
import type { Context } from '../../../service/context.js';
import type { Since } from '../../../service/since.js';
import { digestOf } from '../digest.js';
import { sinceDigestOf } from '../since/digest.js';
import { withRows } from './append-rows.js';
import { findingsSheet } from './findings.js';
import { filterNames, FONT } from './sheet.js';
import { sinceSheets } from './since.js';
import { causesSheet, summarySheet } from './summary.js';

/** The workbook as a file. Its findings are read only as fast as it is. */
export async function* xlsxReport(
  context: Context,
  checks: readonly Check[],
  maxRows = XLSX_MAX_ROWS_PER_SHEET,
  since?: Since,
): AsyncGenerator<Uint8Array> {
  const digest = await digestOf(context, checks);
  const { sheet, rows, notes } = await findingsSheet(context, checks, maxRows);
  const { overview = [], lists = [] } = since
    ? await sinceSheets(await sinceDigestOf(context, checks, since))
    : {};
  const sheets = [summarySheet(digest, notes), overview, causesSheet(digest), sheet, lists].flat();
  const properties = { title: 'Model check', creator: 'ifc-graphql' };
  const namedRanges = filterNames(sheets);
  const workbook = await writeXlsx({ sheets, properties, namedRanges, defaultFont: FONT });
  yield* withRows(workbook, sheets.indexOf(sheet) + 1, rows);
}
