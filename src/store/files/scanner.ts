import { sep } from 'node:path';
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

  /**
   * What is there now, by id. A folder that cannot be read fails the first scan. Later it must not
   * hold up the others: it is reported, and its files are taken to be as they were.
   */
  async look(report?: (error: unknown) => void): Promise<Map<string, FoundFile>> {
    const kept: FoundFile[] = [];
    const found = await findFiles(this.roots, this.withoutExtension, (error, blocked) => {
      if (!this.#previous) throw error;
      report?.(error);
      for (const file of this.#previous.values()) {
        if (`${file.path}${sep}`.startsWith(blocked + sep)) kept.push(file);
      }
    });
    return new Map([...found, ...kept].map((file) => [file.id, file]));
  }

  /** `finished` is the id of a file that we have just written or removed ourselves. */
  async scan(finished?: string, report?: (error: unknown) => void): Promise<ScannedFile[]> {
    const current = await this.look(report);
    const previous = this.#previous;
    this.#previous = current;
    const files = [...current.values()].map((file) => ({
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
