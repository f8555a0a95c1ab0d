import type { Content } from '../../common/atomic-file.js';

export const REPORT_FORMATS = ['text', 'json', 'csv', 'junit', 'bcf'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

/** What `check` found, over the models that can be read. */
export interface Report {
  readonly content: Content;
  readonly failed: number;
  readonly undecided: number;
}

/** `1 element`, `2 elements`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
