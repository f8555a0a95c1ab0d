import { readBuiltInFiles } from './built-in-files.js';
import type { ConceptTemplate } from './concept-template.js';
import type { Library } from '../library.js';

/**
 * The templates that ship with the package. A template in `templates/documented/` is the DOCUMENTED
 * form of the one in `templates/` that has its uuid. One in `templates/by-schema/` gives its rules
 * for models of a schema whose IfcShapeRepresentationTypes allows other items than IFC4's.
 */
export function builtInLibraries(): Library[] {
  const { published, documented, bySchema } = readBuiltInFiles();

  const withReadings = (template: ConceptTemplate): ConceptTemplate => {
    const subTemplates = template.subTemplates.map(withReadings);
    const other = documented.templates.find(({ uuid }) => uuid === template.uuid);
    const schemaForms = bySchema.templates.filter(({ uuid }) => uuid === template.uuid);
    if (!other) return { ...template, subTemplates, schemaForms };
    const documentedForm = { ...other, subTemplates, reading: 'DOCUMENTED' } as const;
    return { ...template, subTemplates, reading: 'PUBLISHED', documentedForm };
  };

  const revision = published.revision + documented.revision + bySchema.revision;
  const templates = published.templates.map(withReadings);
  return [{ ...published, builtIn: true, revision, templates }];
}
