import type { MessagePort } from 'node:worker_threads';
import type { CacheSettings } from '../common/disk-cache.js';
import { UserError } from '../common/errors.js';
import type { Analysis } from '../engine/catalog.js';
import type { Library } from '../engine/library.js';
import type { Header } from '../ifc/model.js';
import type { SchemaName } from '../ifc/schema/schema.js';
import type { OperationName } from './operations/index.js';

/** `key` names one open copy of a model. A worker is sent one task at a time. */
export type Task =
  | {
      readonly kind: 'open';
      readonly key: string;
      readonly modelId: string;
      readonly path: string;
      /** If `path` is a gzipped copy in the history: the size of the file in it. */
      readonly storedSize?: number;
      readonly encoding?: string;
      readonly cache?: CacheSettings;
    }
  | { readonly kind: 'close'; readonly key: string }
  /** Posts an open model to the port, for another thread to borrow. */
  | { readonly kind: 'lend'; readonly key: string; readonly port: MessagePort }
  | {
      readonly kind: 'borrow';
      readonly key: string;
      readonly modelId: string;
      readonly port: MessagePort;
    }
  | {
      readonly kind: 'call';
      readonly key: string;
      readonly operation: OperationName;
      readonly args: unknown;
      /** The catalog's revision. Its libraries are sent only if the worker asks for them. */
      readonly catalog: string;
      readonly isDraft?: boolean;
    }
  | {
      readonly kind: 'read';
      /** The revision of the catalog that the libraries are added to, as for a call. */
      readonly catalog: string;
      readonly added: readonly (Library | LibrarySource)[];
      /** The libraries are read, and neither diagnosed nor planned. */
      readonly readsOnly?: boolean;
      /** For a draft: how long it may take. */
      readonly milliseconds?: number;
    };

/** How long the drafts of one request may take to read, together. */
export const DRAFT_SECONDS = 5;

export function draftTooLarge(cause: string): UserError {
  return new UserError('DRAFT_TOO_LARGE', `The draft ${cause}. Load it with --templates instead.`);
}

export function damagedCopy(): UserError {
  return new UserError('STORED_COPY_DAMAGED', 'Its copy in the history is damaged.');
}

export interface LibrarySource {
  readonly name: string;
  readonly source: Uint8Array | string;
  /** Of its file, with the dot. */
  readonly extension?: string;
}

/** The answer to `read`, which comes as `v8.serialize` writes it. */
export interface ReadLibraries {
  readonly libraries: readonly Library[];
  readonly analysis: Analysis;
  readonly milliseconds: number;
}

export interface TaskMessage {
  readonly task: Task;
  readonly libraries?: readonly Library[];
}

export type Reply =
  | { readonly kind: 'done'; readonly value: unknown }
  | { readonly kind: 'progress'; readonly phase: string; readonly fraction: number }
  | { readonly kind: 'needs-libraries' }
  | {
      readonly kind: 'refused';
      readonly code: string;
      readonly message: string;
      readonly details: Readonly<Record<string, unknown>>;
    }
  | { readonly kind: 'failed'; readonly error: Error };

export interface WorkerData {
  /** Set to 1 when nobody waits for the running task any more. Shared, as the worker is busy. */
  readonly cancelled: Int32Array;
}

/** What is learnt by opening a model, and still known once it has closed. */
export interface ModelInfo {
  readonly revision: string;
  readonly schema: SchemaName;
  readonly header: Header;
  readonly byteLength: number;
}
