// What lies in a folder of models and is none of them.
import { createReadStream } from 'node:fs';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { systemPath } from '../../common/file-names.js';

/** Hidden files, editors' lock files, and what macOS and ext4 keep for themselves. */
export const HIDDEN = /^(\.|~\$|(__MACOSX|node_modules|lost\+found)$)/;

/** Where Windows, Synology, QNAP, NetApp and Samba keep deleted files and earlier versions. */
export const OLD_COPIES =
  /^([#@]recycle|\$recycle\.bin|recycler|[#@~]snapshots?|~snapsht|@recently-snapshot|@sharesnap|@GMT[-+].*|DfsrPrivate|System Volume Information)$/i;

const PLAIN_ARCHIVE = /(?<!\.ifc)\.(zip|gz)$/i;
const MODEL_OR_ARCHIVE = /\.(ifc\w*|zip|gz)$/i;
const MODEL_START = /ISO-10303-21|HEADER\s*;|<(\w+:)?(ifcXML|iso_10303_28)/i;
const START_BYTES = 1 << 16;

/** An archive whose name does not say that it holds a model. */
export function isPlainArchive(path: string): boolean {
  return PLAIN_ARCHIVE.test(path);
}

/** Undefined if the archive cannot be looked into: opening it as a model then names the cause. */
export function holdsModel(path: string): Promise<boolean | undefined> {
  return (/\.zip$/i.test(path) ? zipHoldsModel(path) : gzipHoldsModel(path)).catch(() => undefined);
}

async function zipHoldsModel(path: string): Promise<boolean> {
  const [{ default: yauzl }, { filesIn }] = await Promise.all([
    import('yauzl'),
    import('../../ifc/intake/zip.js'),
  ]);
  // yauzl hands the path to node:fs, which takes bytes too.
  const zip = await yauzl.openPromise(systemPath(path) as string, {
    decodeStrings: false,
    autoClose: false,
  });
  try {
    const files = await filesIn(zip);
    if (files.some(({ name }) => MODEL_OR_ARCHIVE.test(name))) return true;
    // An archive's only file is taken for its model, whatever its name.
    const [only] = files.length === 1 ? files : [];
    return !!only && (await startsAsModel(await zip.openReadStreamPromise(only.entry)));
  } finally {
    zip.close();
  }
}

function gzipHoldsModel(path: string): Promise<boolean> {
  return startsAsModel(pipeline(createReadStream(systemPath(path)), createGunzip(), () => {}));
}

async function startsAsModel(content: Readable): Promise<boolean> {
  let start = '';
  for await (const chunk of content) {
    start += (chunk as Buffer).toString('latin1');
    if (start.length >= START_BYTES) break;
  }
  // An Office document is a zip too, and opens with its list of content types.
  const isArchive =
    start.startsWith('\x1f\x8b') ||
    (start.startsWith('PK') && !start.includes('[Content_Types].xml'));
  // Without its zeros, UTF-16 reads as ASCII.
  return isArchive || MODEL_START.test(start.replaceAll('\0', ''));
}
