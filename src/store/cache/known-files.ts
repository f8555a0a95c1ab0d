import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CacheKey } from '../../common/disk-cache.js';
import { systemPath } from '../../common/file-names.js';
import { oneAtATime } from '../../common/one-at-a-time.js';
import { signatureOf } from '../files/scanner.js';
import type { ModelPool } from '../pool/pool.js';
import type { Revision } from '../revision.js';
import type { Cache } from './cache.js';

/** The answers that a note was trusted for go out first. */
const VERIFY_AFTER_MS = 1000;
const POLLS_BETWEEN_ROUNDS = 120;
/** A round rests this many times as long as it reads. */
const REST = 100;

/**
 * A server's notes of which revision each file holds, so that a restart answers before it has read
 * a portfolio. A note is found by the file's path, inode, size and dates. On some disks other bytes
 * can have all of these, so every file is hashed behind its answers.
 */
export class KnownFiles {
  readonly #unverified = new WeakSet<Revision>();
  readonly #serially = oneAtATime();
  #isTrusting = true;
  #isWatching = false;
  #isClosed = false;

  constructor(
    private readonly cache: Cache,
    private readonly pool: ModelPool,
    /** Is given a revision whose file looks the same, and does not hold it. */
    private readonly onMismatch: (revision: Revision) => void,
  ) {
    // A load hashes what it reads, and fails if that is not the revision.
    pool.events.on('progress', (revision) => this.#unverified.delete(revision));
    pool.events.on('loaded', (revision) => {
      if (pool.isOpen(revision)) void this.note(revision);
      else void this.#verify(revision);
    });
  }

  /** The revision will take its hash from a note, or else leave one. */
  follow(revision: Revision): void {
    const isTrusting = this.#isTrusting;
    revision.identify = async () => {
      const noted = isTrusting ? await this.#trust(revision) : undefined;
      if (noted !== undefined) return noted;
      const hash = await revision.readHash();
      await this.note(revision, hash);
      return hash;
    };
  }

  /** Notes are for the files that are there at the start. One that changes later is hashed. */
  stopTrusting(): void {
    this.#isTrusting = false;
  }

  /** The hash must come from the file's bytes. */
  async note(revision: Revision, hash = revision.knownHash): Promise<void> {
    if (!revision.signature || !hash || this.#isClosed) return;
    await this.cache.write(keyOf(revision), Buffer.from(hash));
  }

  /** Verifies the served revisions in turn, round after round. */
  async watch(served: () => readonly Revision[], pollMs: number): Promise<void> {
    if (this.#isWatching) return;
    this.#isWatching = true;
    while (await this.#rest(Math.min(POLLS_BETWEEN_ROUNDS * pollMs, 60_000))) {
      for (const revision of served()) {
        const started = performance.now();
        await this.#verify(revision);
        await this.#rest(REST * (performance.now() - started));
      }
    }
  }

  close(): void {
    this.#isClosed = true;
  }

  async #trust(revision: Revision): Promise<string | undefined> {
    const note = await this.cache.read(keyOf(revision));
    if (!note) return undefined;
    this.#unverified.add(revision);
    void this.#rest(VERIFY_AFTER_MS).then(() =>
      this.#serially(async () => this.#unverified.has(revision) && this.#verify(revision)),
    );
    return Buffer.from(note).toString();
  }

  async #verify(revision: Revision): Promise<void> {
    if (this.#isClosed || !revision.isHashed || revision.isOnlyCopy) return;
    this.#unverified.delete(revision);
    // A file that looks changed may be half-written, and is left to the scans.
    if (!(await isUnchanged(revision))) return;
    const hash = await revision.readHash().catch(() => null);
    if (hash === (await revision.likelyHash())) return;
    // A read may fail by chance, and says nothing against a model that has been read.
    if (hash === null && this.pool.isOpen(revision)) return;
    if (!(await isUnchanged(revision))) return;
    if (hash !== null) await this.note(revision, hash);
    this.#report(revision);
  }

  #report(revision: Revision): void {
    if (!this.#isClosed) this.onMismatch(revision);
  }

  /** False once closed. */
  async #rest(milliseconds: number): Promise<boolean> {
    await sleep(milliseconds, undefined, { ref: false });
    return !this.#isClosed;
  }
}

function keyOf({ path, signature, encoding }: Revision): CacheKey {
  return ['file', path, signature, encoding];
}

/** Whether the revision's file looks as it did to the scan that found it. */
export async function isUnchanged({ path, signature }: Revision): Promise<boolean> {
  const stats = await stat(systemPath(path)).catch(() => undefined);
  return !!stats && signatureOf(stats) === signature;
}
