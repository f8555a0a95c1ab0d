import { isModelFileName, withoutModelExtension } from '../../ifc/intake/file-names.js';
import { Scanner } from './scanner.js';

export interface Sources {
  /** IFC files, and folders of them. */
  readonly models: readonly string[];
  /** mvdXML files, and folders of them. */
  readonly templates: readonly string[];
  /** The folder that uploads go to. It is served too. */
  readonly data?: string | undefined;
}

// A page of the IFC documentation is saved as text.
const TEMPLATE_EXTENSION = /\.(mvdxml|xml|txt)$/i;

export function withoutTemplateExtension(name: string): string {
  return name.replace(TEMPLATE_EXTENSION, '');
}

export function modelScanner({ models, data }: Sources): Scanner {
  const paths = data === undefined ? models : [...models, data];
  return new Scanner(
    paths.map((path) => ({ path, accepts: isModelFileName })),
    withoutModelExtension,
  );
}

export function templateScanner({ templates, data }: Sources): Scanner {
  const roots = templates.map((path) => ({
    path,
    accepts: (name: string) => TEMPLATE_EXTENSION.test(name),
  }));
  // The data folder holds models too, and their notes and reports are not templates.
  if (data !== undefined) roots.push({ path: data, accepts: (name) => /\.mvdxml$/i.test(name) });
  return new Scanner(roots, withoutTemplateExtension);
}
