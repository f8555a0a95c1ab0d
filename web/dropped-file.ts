const MODEL_EXTENSION = /(\.ifc)?\.(ifc|ifczip|zip|gz)$/i;
const RULES_EXTENSION = /\.(ids|mvdxml|xml|txt)$/i;
const DECLARED = /(<\?xml\s[^<>]*?encoding\s*=\s*["'])([^"'<>]+)/i;

export const ACCEPTED = '.ifc,.ifczip,.zip,.gz,.ids,.mvdxml,.xml';

export function modelIdOf(file: Pick<File, 'name'>): string {
  return file.name.replace(MODEL_EXTENSION, '');
}

const ARCHIVE = /\.(ifczip|zip|gz)$/i;
const USUAL_COMPRESSION = 6;

/** About how many bytes the server must read to open a model. */
export function likelySize(file: { fileName: string; fileSize: number }): number {
  return file.fileSize * (ARCHIVE.test(file.fileName) ? USUAL_COMPRESSION : 1);
}

const PROJECT = /=\s*IFCPROJECT\s*\(\s*'([\w$]{22})'/i;
const SEARCHED = { step: 4e6, overlap: 200, bytes: 200e6 };

/** The GlobalId of a model's project, which may be anywhere in the file. Null for an archive. */
export async function projectIdOf(file: File): Promise<string | null> {
  if (ARCHIVE.test(file.name)) return null;
  for (let at = 0; at < Math.min(file.size, SEARCHED.bytes); at += SEARCHED.step) {
    const found = PROJECT.exec(await file.slice(at, at + SEARCHED.step + SEARCHED.overlap).text());
    if (found) return found[1] ?? null;
  }
  return null;
}

/** By its extension, or else by whether it opens as XML does. */
export async function isRuleFile(file: File): Promise<boolean> {
  if (MODEL_EXTENSION.test(file.name)) return false;
  if (RULES_EXTENSION.test(file.name)) return true;
  const start = new Uint8Array(await file.slice(0, 256).arrayBuffer());
  return /^\s*</.test(new TextDecoder(wideEncoding(start)).decode(start));
}

/** The text of an XML file, which then declares the UTF-8 in which it is sent. */
export async function textOf(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = wideEncoding(bytes) ?? declaredEncoding(bytes);
  try {
    // A letter that was guessed at could change a verdict.
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(DECLARED, '$1UTF-8');
  } catch {
    throw new Error(`The file cannot be read as ${encoding.toUpperCase()}. Save it as UTF-8.`);
  }
}

/** From the byte order mark, or from the zero byte of the first character. */
function wideEncoding([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : undefined;
}

function declaredEncoding(bytes: Uint8Array): string {
  const start = new TextDecoder('latin1').decode(bytes.subarray(0, 1024));
  const declared = start.startsWith('ï»¿') ? undefined : DECLARED.exec(start)?.[2];
  // A declaration that can be read byte by byte is not in a wide encoding, whatever it says.
  return !declared || /^(utf|ucs|unicode)/i.test(declared) ? 'utf-8' : declared;
}
