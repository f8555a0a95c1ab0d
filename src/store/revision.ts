import { randomUUID } from 'node:crypto';
import { UserError } from '../common/errors.js';
import { atMostAtOnce } from '../common/one-at-a-time.js';
import { revisionOfFile } from '../ifc/revision.js';
import type { ModelInfo } from '../worker/protocol.js';

/** These refusals say nothing of the file's content, and may end with no change to the file. */
const PASSING_REFUSALS = ['FILE_CHANGED', 'FILE_NOT_FOUND', 'FILE_UNREADABLE'];
export const UNAVAILABLE = 'FOLDER_UNAVAILABLE';

/** A portfolio has more files than a process may hold open. */
const inTurn = atMostAtOnce(8);

/** A revision's file, gzipped, in the history. */
export interface StoredCopy {
  readonly path: string;
  /** The size of the model's text. */
  readonly unpackedSize: number;
  /** Gives `path`, once the copy is sure not to have been moved aside. */
  locate(): Promise<string>;
}

/**
 * One content of one model file. It may be opened and closed many times, and whichever reads the
 * file first fixes its hash: a later read that finds other bytes is an error, never other answers.
 */
export class Revision {
  readonly key = randomUUID();
  info: ModelInfo | undefined;
  /** Why the file cannot be read, once that is known. */
  refusal: UserError | undefined;
  /** The file no longer holds this content, so the open copy is the only one, but for `stored`. */
  isOnlyCopy = false;
  stored: StoredCopy | undefined;
  /** When its file arrived. */
  seenAt = Date.now();
  /** What its file looked like to the scan that found it. An upload has none until it is stored. */
  signature: string | undefined;
  /** How the hash is found when no open model has told it. */
  identify = (): Promise<string> => this.readHash();
  #hash: string | undefined;
  #hashing: Promise<string> | undefined;

  constructor(
    /** The id of its model, for messages. */
    readonly modelId: string,
    public path: string,
    public fileSize: number,
    readonly encoding?: string,
    /** Why the path has no content to read, as with a dangling link. */
    readonly fault?: string,
  ) {
    if (fault) this.refusal = new UserError('NOT_A_FILE', fault);
  }

  get knownHash(): string | undefined {
    return this.#hash;
  }

  get isRefusedForNow(): boolean {
    return PASSING_REFUSALS.includes(this.refusal?.code ?? '');
  }

  /** Whether `likelyHash` has no need to start reading. */
  get isHashed(): boolean {
    return (this.#hash ?? this.#hashing) !== undefined;
  }

  /** The hash needs no open model. It is null if the file cannot be read at all. */
  async hash(): Promise<string | null> {
    if (this.#hash !== undefined) return this.#hash;
    const hash = await this.likelyHash();
    return hash === null ? null : (this.#hash ??= hash);
  }

  /** As `hash`, but it fixes nothing: looking into the cache must change no answer. */
  async likelyHash(): Promise<string | null> {
    if (this.#hash !== undefined) return this.#hash;
    // Opening a named pipe would wait for a writer.
    if (this.fault) return null;
    try {
      return await (this.#hashing ??= this.identify());
    } catch {
      this.#hashing = undefined;
      return null;
    }
  }

  /** The hash of what the file holds now. */
  readHash(): Promise<string> {
    return inTurn(() => revisionOfFile(this.path, this.encoding));
  }

  /** Fixes the hash, if that has not been done; false if it is another. */
  adopt(hash: string): boolean {
    return (this.#hash ??= hash) === hash;
  }

  /** Takes note of a successful open; false if it read other content. */
  confirm(info: ModelInfo): boolean {
    if (!this.adopt(info.revision)) return false;
    this.info = info;
    return true;
  }

  changedError(): UserError {
    return new UserError(
      'MODEL_CHANGED',
      `Model ${JSON.stringify(this.modelId)} changed while this request ran. Send it again.`,
      { model: this.modelId },
    );
  }

  assertReadable(): void {
    if (this.refusal) throw this.unreadableError(this.refusal);
  }

  unreadableError(refusal: UserError): UserError {
    return new UserError(
      'MODEL_UNREADABLE',
      `Model ${JSON.stringify(this.modelId)} cannot be read: ${refusal.message}`,
      { model: this.modelId, cause: refusal.code },
    );
  }
}

export function isUnreadable(error: unknown): error is UserError {
  return error instanceof UserError && error.code === 'MODEL_UNREADABLE';
}

/** The file was there and is not now. Nothing is known to be wrong with it, so it is never skipped. */
export function isOutOfReach(error: unknown): boolean {
  return (
    isUnreadable(error) && [UNAVAILABLE, 'FILE_NOT_FOUND'].includes(String(error.details.cause))
  );
}
