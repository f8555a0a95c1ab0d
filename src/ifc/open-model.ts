import { DEFAULT_LIMITS, type Limits, type LoadOptions } from './intake/load-options.js';
import { acceptFile, scanFile } from './intake/scan.js';
import { LoadedModel, type WebIfcModel } from './reader/loaded-model.js';
import { startWebIfc } from './reader/web-ifc-instance.js';

export interface OpenOptions extends Partial<Omit<LoadOptions, 'limits'>> {
  readonly limits?: Partial<Limits>;
}

/**
 * Opens a model from a file's path or its bytes, which it keeps. A file that cannot be used is refused
 * with a UserError. The model never reads the file again.
 */
export async function openModel(
  source: string | Uint8Array,
  { limits, encoding, onProgress = () => undefined }: OpenOptions = {},
): Promise<WebIfcModel> {
  const options = { limits: { ...DEFAULT_LIMITS, ...limits }, encoding, onProgress };
  const [file] = await Promise.all([acceptFile(source, options), startWebIfc()]);
  return new LoadedModel(file.text, scanFile(file, options));
}
