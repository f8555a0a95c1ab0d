import { BuiltFiles } from '../../common/built-files.js';
import { UserError } from '../../common/errors.js';
import { detached, type Context } from '../../service/context.js';
import { encode } from './encode.js';
import type { Source } from './table.js';

const MAX_BYTES = 256e6;

/** Parquet is read by ranges, in many requests, so each file is built once and kept by its ETag. */
export class ParquetFiles {
  readonly #files: BuiltFiles;

  constructor(private readonly maxBytes = MAX_BYTES) {
    this.#files = new BuiltFiles(maxBytes);
  }

  get(etag: string, request: Context, source: Source): Promise<Uint8Array> {
    const { cache } = request.store;
    return this.#files.get(etag, request.signal, async (signal) => {
      const kept = await cache?.read(['parquet', etag]);
      if (kept) return kept;
      signal.throwIfAborted();
      const file = await this.#build(detached(request, signal), source);
      await cache?.write(['parquet', etag], file);
      return file;
    });
  }

  async #build(context: Context, source: Source): Promise<Uint8Array> {
    const chunks: Uint8Array[] = [];
    let length = 0;
    for await (const chunk of encode(context, source, 'parquet')) {
      const bytes = Buffer.from(chunk);
      chunks.push(bytes);
      length += bytes.length;
      if (length <= this.maxBytes) continue;
      throw new UserError(
        'TABLE_TOO_LARGE',
        `As Parquet, this table is over ${this.maxBytes / 1e6} MB. Ask for fewer models, read it as CSV, or use "ifc-graphql export".`,
      );
    }
    return Buffer.concat(chunks);
  }
}
