import { UserError } from '../../common/errors.js';
import { HIDDEN, OLD_COPIES } from './clutter.js';

const MAX_NAME_BYTES = 200;
const MAX_DEPTH = 8;
const FORBIDDEN = /[\p{Cc}\\:*?"<>|]/u;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** An id becomes a path under the data folder, so it must be a plain one on every system. */
export function assertUploadId(id: string): void {
  const names = id.split('/');
  const fault =
    names.length > MAX_DEPTH
      ? `is more than ${MAX_DEPTH} folders deep`
      : names.map(faultOf).find(Boolean);
  if (fault) throw new UserError('BAD_ID', `The id ${JSON.stringify(id.slice(0, 300))} ${fault}.`);
}

/** The name of the file that an upload came from. A download is saved under it. */
export function assertFileName(name: string): void {
  if (/^[^\p{Cc}\\/]{1,255}$/u.test(name) && !/^[. ]*$/.test(name)) return;
  throw new UserError(
    'BAD_PARAMETER',
    `"fileName" must be the name of a file, of up to 255 characters, with no folder and no control character; it is ${JSON.stringify(name.slice(0, 300))}.`,
  );
}

function faultOf(name: string): string | undefined {
  if (name === '') return 'has an empty part';
  if (name.startsWith('.')) return 'has a part that starts with a dot';
  if (/[. ]$/.test(name)) return 'has a part that ends with a dot or a space';
  if (FORBIDDEN.test(name)) return 'holds a control character or one of \\ : * ? " < > |';
  if ([WINDOWS_DEVICE, HIDDEN, OLD_COPIES].some((each) => each.test(name)))
    return 'has a reserved name';
  if (Buffer.byteLength(name) > MAX_NAME_BYTES) return `has a part of over ${MAX_NAME_BYTES} bytes`;
  return undefined;
}
