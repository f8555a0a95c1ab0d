import type { RuleDiagnostic } from '../checks/rule-set.js';
import type { ConceptTemplate } from './concept-template.js';
import type { ModelView } from './model-view.js';

/** The content of one mvdXML file. Plain data throughout, so that it can cross threads. */
export interface Library {
  readonly name: string;
  /** A hash of the content. */
  readonly revision: string;
  readonly builtIn: boolean;
  /** The outermost templates; the rest are their sub-templates. */
  readonly templates: readonly ConceptTemplate[];
  /** The outermost views. */
  readonly views: readonly ModelView[];
  /** The diagnostics outside any template or view. `Catalog.libraryDiagnostics` gives them all. */
  readonly diagnostics: readonly RuleDiagnostic[];
}
