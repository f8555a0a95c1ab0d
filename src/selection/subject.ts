import type { TemplateCheck, TemplateQuery } from '../engine/checks/verdict.js';
import type { Elements } from '../ifc/elements/elements.js';
import type { RecordReader } from '../ifc/model.js';

/** One open model revision, as selections see it. */
export interface Subject {
  readonly modelId: string;
  readonly model: RecordReader;
  readonly elements: Elements;
  check(query: TemplateQuery): TemplateCheck;
  /** Throws if the caller has gone away. Long loops call it once for each element. */
  checkpoint(): void;
}
