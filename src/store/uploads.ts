import { open, readFile, rm, stat } from 'node:fs/promises';
import { writeTemporary } from '../common/atomic-file.js';
import { systemCodeOf, UserError } from '../common/errors.js';
import { oneAtATime } from '../common/one-at-a-time.js';
import { Catalog } from '../engine/catalog.js';
import { readLibrary } from '../engine/mvdxml/reading/read-library.js';
import { withoutModelExtension } from '../ifc/intake/file-names.js';
import { revisionOfFile } from '../ifc/revision.js';
import { DataFolder } from './files/data-folder.js';
import { stampOf, type FoundFile } from './files/find.js';
import { withoutTemplateExtension, type FileKind } from './files/kinds.js';
import { assertUploadId } from './files/upload-id.js';
import { Revision } from './revision.js';
import type { Store } from './store.js';

export interface StoredFile {
  readonly id: string;
  readonly revision: string;
}

interface Stored {
  readonly path: string;
  readonly revision: string;
}

/** Throws to refuse the write. It is given the revision of the stored file, if there is one. */
export type Precondition = (revision: string | undefined) => void;

/** Stores users' files, unchanged, in the data folder: stream, flush, check, then rename. */
export class Uploads {
  readonly #folder: DataFolder;
  /** Reading takes its turn too, as a write may be moving the file. */
  readonly #exclusively = oneAtATime();

  constructor(
    private readonly store: Store,
    folder: string,
  ) {
    this.#folder = new DataFolder(folder);
  }

  async describe(kind: FileKind, name: string): Promise<StoredFile> {
    const { id, stored } = await this.#exclusively(() => this.#named(kind, name));
    if (!stored) throw notStored(kind, id);
    return { id, revision: stored.revision };
  }

  /** Resolves once the file is on disk and is what this server answers from. */
  async put(
    kind: FileKind,
    name: string,
    content: AsyncIterable<Uint8Array>,
    precondition: Precondition,
  ): Promise<StoredFile & { created: boolean }> {
    const { id, stored } = await this.#exclusively(() => this.#named(kind, name));
    // Once before the transfer, to spare it, and once more where it counts.
    precondition(stored?.revision);
    const temporary = await writeTemporary(this.#folder.path, content).catch(storageError);
    let checked: Revision | undefined;
    try {
      const stats = await stat(temporary);
      checked =
        kind === 'model' ? new Revision(id, temporary, stats.size, this.store.encoding) : undefined;
      const revision = await this.#check(id, temporary, checked);
      const extension = kind === 'model' ? await modelExtensionOf(temporary) : '.mvdxml';
      return await this.#exclusively(async () => {
        const previous = await this.#stored(kind, (await this.store.files(kind)).get(id));
        precondition(previous?.revision);
        const upload = checked && { revision: checked, stamp: stampOf(stats) };
        await this.store.write(kind, id, upload, async () => {
          const path = await this.#folder
            .commit(temporary, id + extension, previous?.path)
            .catch(storageError);
          if (checked) checked.path = path;
        });
        return { id, revision, created: !previous };
      });
    } catch (error) {
      if (checked) this.store.pool.close(checked);
      throw error;
    } finally {
      await rm(temporary, { force: true });
    }
  }

  remove(kind: FileKind, name: string, precondition: Precondition): Promise<void> {
    return this.#exclusively(async () => {
      const { id, stored } = await this.#named(kind, name);
      precondition(stored?.revision);
      if (!stored) throw notStored(kind, id);
      await this.store.write(kind, id, undefined, () =>
        this.#folder.remove(stored.path).catch(storageError),
      );
    });
  }

  async #check(id: string, temporary: string, model: Revision | undefined): Promise<string> {
    try {
      if (model) return (await this.store.calls.info(model)).revision;
      const others = this.store.current.catalog.libraries.filter(
        (each) => each.builtIn || each.name !== id,
      );
      // It must load, and its name must be free.
      new Catalog([...others, readLibrary(id, await readFile(temporary))]);
      return await revisionOfFile(temporary);
    } catch (error) {
      if (!(error instanceof UserError) || (model && !model.refusal)) throw error;
      const { code, message } = model?.refusal ?? error;
      throw new UserError('UPLOAD_REFUSED', `Nothing was stored. ${message}`, { cause: code });
    }
  }

  /** Asks the disk, not what is served: another replica may have written a moment ago. */
  async #named(kind: FileKind, name: string): Promise<{ id: string; stored?: Stored }> {
    const files = await this.store.files(kind);
    // `curl -T house.ifc` names the file with its extension. But so does the id of a second file
    // with one name, and that must not be taken for the first.
    const plain = kind === 'model' ? withoutModelExtension(name) : withoutTemplateExtension(name);
    const id = files.has(name) ? name : plain;
    assertUploadId(id);
    return { id, stored: await this.#stored(kind, files.get(id)) };
  }

  async #stored(kind: FileKind, file: FoundFile | undefined): Promise<Stored | undefined> {
    if (!file) return undefined;
    const { id, path } = file;
    const encoding = kind === 'model' ? this.store.encoding : undefined;
    if (await this.#folder.holds(path))
      return { path, revision: await revisionOfFile(path, encoding) };
    throw new UserError(
      'READ_ONLY_ID',
      `The ${kind} ${JSON.stringify(id)} is served from outside the data folder, so it cannot be changed here.`,
    );
  }
}

/** The extension goes by content, so that other programs open the stored file by its name. */
async function modelExtensionOf(path: string): Promise<string> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(2), 0, 2, 0).finally(() => file.close());
  const magic = buffer.toString('hex');
  return magic === '504b' ? '.ifczip' : magic === '1f8b' ? '.ifc.gz' : '.ifc';
}

function notStored(kind: FileKind, id: string): UserError {
  return new UserError('NOT_FOUND', `No ${kind} ${JSON.stringify(id)} is stored.`);
}

function storageError(error: unknown): never {
  const code = systemCodeOf(error) ?? '';
  if (['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code)) {
    throw new UserError(
      'OUT_OF_SPACE',
      'The data folder has no room for the file. Nothing was changed.',
    );
  }
  if (['ENOTDIR', 'EISDIR', 'EEXIST', 'ENOTEMPTY'].includes(code)) {
    throw new UserError('BAD_ID', 'The id clashes with a file or folder in the data folder.');
  }
  if (['EACCES', 'EPERM', 'EROFS'].includes(code)) {
    throw new UserError(
      'DATA_NOT_WRITABLE',
      `The server may not write to its data folder (${code}).`,
    );
  }
  throw error;
}
