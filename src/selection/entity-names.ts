import { allSchemas, entityName } from '../ifc/schema/schema.js';
import { invalidFilter } from './input.js';

/** An entity that can never be among the records searched is a mistake, not an empty answer. */
export function requireKindOf(root: string, names: readonly string[], field: string): void {
  for (const name of names.map(entityName)) {
    const related = allSchemas().some(
      (schema) => schema.entity(name)?.lineage.has(root) || schema.entity(root)?.lineage.has(name),
    );
    if (!related)
      throw invalidFilter(`${field} takes ${root} and its subtypes; ${name} is not one.`);
  }
}
