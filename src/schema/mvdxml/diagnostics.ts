import type { RuleDiagnostic } from '../../engine/checks/rule-set.js';
import { builder } from '../builder.js';
import { SeverityEnum } from '../verdict.js';

export const MvdDiagnosticRef = builder.objectRef<RuleDiagnostic>('MvdXmlDiagnostic').implement({
  description: 'A problem in an mvdXML file.',
  fields: (t) => ({
    severity: t.expose('severity', {
      type: SeverityEnum,
      description: 'What holds an ERROR gives undecided results. A WARNING changes no result.',
    }),
    code: t.exposeString('code', { description: 'The kind of problem. It is stable.' }),
    message: t.exposeString('message', { description: 'What is wrong.' }),
    line: t.exposeInt('line', { description: 'Its line in the file, from 1.' }),
    suggestions: t.exposeStringList('suggestions', {
      description: 'The known names that an unknown one may have meant, closest first.',
    }),
  }),
});
