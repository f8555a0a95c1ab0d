import { dirname } from 'node:path';
import { writeFileAtomically, type Content } from '../common/atomic-file.js';
import { systemCodeOf, UserError } from '../common/errors.js';
import { terminalText } from '../common/terminal-text.js';

/** Writes one line on standard error. */
export function warn(message: string): void {
  process.stderr.write(`ifc-graphql: ${terminalText(message)}\n`);
}

/** Writes to the file, whole or not at all; with no file, to standard output. */
export async function writeOutput(content: Content, file?: string): Promise<void> {
  if (file !== undefined) {
    return writeFileAtomically(file, content).catch((error: unknown) => {
      const code = error instanceof UserError ? undefined : systemCodeOf(error);
      if (code === undefined) throw error;
      const cause = code === 'ENOENT' ? `there is no folder ${dirname(file)}` : code;
      throw new UserError('BAD_PATH', `Cannot write ${file}: ${cause}.`);
    });
  }
  const chunks = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  for await (const chunk of chunks) {
    const error = await new Promise<Error | null | undefined>((resolve) =>
      process.stdout.write(chunk, resolve),
    );
    if (systemCodeOf(error) === 'EPIPE') return;
    if (error) throw error;
  }
}
