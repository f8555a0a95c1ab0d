/** The diagnostics that one record gives by itself. */
import { counted } from '../../common/wording.js';
import type { StepId } from '../values.js';
import type { Diagnostics } from './diagnostics.js';
import type { RewrittenRecord } from './record-rewriter.js';
import type { ScanContext } from './scan-context.js';
import type { ScannedRecord } from './table-builder.js';
import type { EntityRules } from './vocabulary.js';

export function attributeLabel(rules: EntityRules | undefined, position: number): string {
  return rules?.attributeNames[position] ?? `attribute ${position + 1}`;
}

export function reportProblems(
  { diagnostics, vocabulary }: ScanContext,
  { entity, problems }: RewrittenRecord,
  id: StepId,
  line: number,
): void {
  for (const { code, clause, attribute } of problems) {
    diagnostics.report(code, line, id, () => {
      if (attribute === undefined) return `#${id} ${clause}.`;
      return `#${id} ${clause} in ${attributeLabel(vocabulary.entities[entity], attribute)}.`;
    });
  }
}

export function reportAttributes(
  diagnostics: Diagnostics,
  { entity, attributeNames, mandatory }: EntityRules,
  { attributeCount, unset }: ScannedRecord,
  id: StepId,
  line: number,
): void {
  if (attributeCount !== attributeNames.length) {
    diagnostics.report('ATTRIBUTE_COUNT', line, id, () => {
      const found = counted(attributeCount, 'attribute');
      return `#${id} has ${found}, expected ${attributeNames.length} for ${entity.name}.`;
    });
  }
  if (unset & mandatory) {
    diagnostics.report('MISSING_ATTRIBUTE', line, id, () => {
      const names = attributeNames.filter((_, position) => unset & mandatory & (1 << position));
      return `#${id} lacks the required ${names.join(', ')} of ${entity.name}.`;
    });
  }
}
