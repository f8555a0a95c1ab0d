import { findFiles, type FoundFile, type Root } from './find.js';

export interface ScannedFile extends FoundFile {
  /** Unchanged since the scan before. Until then it may still be being written. */
  readonly settled: boolean;
}

/**
 * Looks at the roots again and again. Polling, unlike file events, also works on the network
 * folder that replicas share.
 */
export class Scanner {
  #previous: Map<string, FoundFile> | undefined;

  constructor(
    private readonly roots: readonly Root[],
    private readonly withoutExtension: (name: string) => string,
  ) {}

  /** `finished` is the id of a file that we have just written or removed ourselves. */
  async scan(finished?: string): Promise<ScannedFile[]> {
    const found = await findFiles(this.roots, this.withoutExtension);
    const previous = this.#previous;
    const current = new Map(found.map((file) => [file.id, file]));
    this.#previous = current;
    const files = found.map((file) => ({
      ...file,
      settled:
        !previous || file.id === finished || previous.get(file.id)?.signature === file.signature,
    }));
    // Some programs save by deleting and renaming, so a file is gone only when it stays gone.
    for (const file of previous?.values() ?? []) {
      if (!current.has(file.id) && file.id !== finished) {
        files.push({ ...file, signature: 'missing', settled: false });
      }
    }
    return files;
  }
}
