import { builtInLibraries } from '../../src/engine/built-in.js';
import { Catalog } from '../../src/engine/catalog.js';
import { Checker } from '../../src/engine/checker.js';
import { readLibrary } from '../../src/engine/mvdxml/read-library.js';
import type { Reading, Verdict } from '../../src/engine/verdict.js';
import type { RecordReader } from '../../src/ifc/model.js';

const builtIn = builtInLibraries();

/** The built-in templates, and each source as a library named `mine`, `mine2`, ... */
export function catalogOf(...sources: (string | Uint8Array)[]) {
  const mine = sources.map((source, index) => readLibrary(`mine${index ? index + 1 : ''}`, source));
  return new Catalog([...builtIn, ...mine]);
}

export function checkOf(
  model: RecordReader,
  template: string,
  { catalog = catalogOf(), reading = 'DOCUMENTED' as Reading, followMappedItems = false } = {},
) {
  return new Checker(model, catalog).check({ template, reading, followMappedItems });
}

/** PASS, MISSING, INVALID, NOT_APPLICABLE or INDETERMINATE. */
export const outcomeOf = ({ status, reason }: Verdict) => reason ?? status;

export function idNamed(model: RecordReader, name: string) {
  return model.idsOf('IfcProduct').find((id) => model.attribute(id, 'Name') === name)!;
}
