import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, it } from 'vitest';

const root =
  process.env.IFC_GRAPHQL_REFERENCE_DATA ?? resolve(import.meta.dirname, '../../../shared');

/** Other people's models and specifications, which the repository does not hold. */
const hasReferenceData = existsSync(join(root, 'models'));

export const referencePath = (...parts: string[]) => join(root, ...parts);

/** A suite that needs the reference data. Without it, the body never runs and the skip is reported. */
export function describeWithReferenceData(name: string, body: () => void) {
  if (hasReferenceData) return describe(name, body);
  process.stderr.write(`Skipped, as the reference data is absent: ${name}\n`);
  describe(name, () => it.skip('needs the reference data'));
}
