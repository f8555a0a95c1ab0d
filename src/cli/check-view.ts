import type { Context } from '../resolvers/context.js';
import type { Report, ReportFormat } from './reports/report.js';

export function checkView(
  context: Context,
  options: { view: string; exchange?: string; format: ReportFormat },
): Promise<Report> {
  throw new Error(`Not built yet: ${context.models.length} ${options.view}`);
}
