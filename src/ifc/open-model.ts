import { statSync } from 'node:fs';
import { systemPath } from '../common/file-names.js';
import { DEFAULT_LIMITS, type Limits, type LoadOptions } from './intake/load-options.js';
import type { Piece } from './intake/piece-writer.js';
import { ScanThread } from './intake/scan-thread.js';
import { LoadedModel, type WebIfcModel } from './reader/loaded-model.js';
import { webIfcInstance } from './reader/web-ifc-instance.js';

// Below this size, starting a thread takes longer than the scan.
const MIN_THREAD_BYTES = 12_000_000;

export interface OpenOptions extends Partial<Omit<LoadOptions, 'limits'>> {
  readonly limits?: Partial<Limits>;
}

/**
 * Opens a model from a file's path or its bytes. A file that cannot be used is refused with a
 * UserError. The model never reads the file again.
 */
export function openModel(
  source: string | Uint8Array,
  { limits, encoding, onProgress = () => undefined }: OpenOptions = {},
): Promise<WebIfcModel> {
  const options = { limits: { ...DEFAULT_LIMITS, ...limits }, encoding, onProgress };
  return typeof source === 'string' && sizeOf(source) >= MIN_THREAD_BYTES
    ? openWhileScanning(source, options)
    : openAfterScanning(source, options);
}

function sizeOf(path: string): number {
  try {
    return statSync(systemPath(path)).size;
  } catch {
    // Reading the file meets the same fault, and names it.
    return 0;
  }
}

async function openAfterScanning(
  source: string | Uint8Array,
  options: LoadOptions,
): Promise<WebIfcModel> {
  const { limits, onProgress } = options;
  // The scan is imported here, since a large model should start its other thread first.
  const { acceptFile, scanFile } = await import('./intake/scan.js');
  const file = await acceptFile(source, options);
  const pieces: Piece[] = [];
  const scan = scanFile(file, limits, {
    onPiece(piece) {
      pieces.push(piece);
      onProgress('scanning', piece.fraction);
    },
  });
  const webIfc = await webIfcInstance();
  const handle = webIfc.open(pieces.values(), file.text.length, onProgress);
  return new LoadedModel(webIfc, handle, scan);
}

async function openWhileScanning(path: string, options: LoadOptions): Promise<WebIfcModel> {
  const thread = new ScanThread(path, options);
  try {
    // web-ifc starts up while the other thread reads the file.
    const [{ textBytes }] = await Promise.all([thread.next('accepted'), webIfcInstance()]);
    const webIfc = await webIfcInstance();
    const handle = webIfc.open(thread.pipe.read(), textBytes, options.onProgress);
    try {
      return new LoadedModel(webIfc, handle, (await thread.next('scanned')).result);
    } catch (error) {
      webIfc.close(handle);
      throw error;
    }
  } finally {
    thread.stop();
  }
}
