import type { MvdDiagnostic } from '../../engine/mvdxml/concept-template.js';
import { builder } from '../builder.js';

export const SeverityEnum = builder.enumType('Severity', {
  description: 'How much something matters.',
  values: {
    ERROR: { description: 'It must be put right.' },
    WARNING: { description: 'It should be looked at.' },
    INFO: { description: 'Nothing requires it.' },
  } as const,
});

export const MvdDiagnosticRef = builder.objectRef<MvdDiagnostic>('MvdXmlDiagnostic').implement({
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
