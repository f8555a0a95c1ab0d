import type { RuleDiagnostic } from '../../engine/checks/rule-set.js';
import { addFields, field, objectType } from '../fields.js';
import { SeverityEnum } from '../verdict.js';

export const MvdDiagnosticRef = objectType<RuleDiagnostic>(
  'MvdXmlDiagnostic',
  'A problem in an mvdXML file.',
);
addFields(MvdDiagnosticRef, {
  severity: field(
    SeverityEnum,
    'What holds an ERROR gives undecided results. A WARNING changes no result.',
  ),
  code: field('String', 'The kind of problem. It is stable.'),
  message: field('String', 'What is wrong.'),
  line: field('Int', 'Its line in the file, from 1.'),
  suggestions: field(
    ['String'],
    'The known names that an unknown one may have meant, closest first.',
  ),
});
