import { createHash } from 'node:crypto';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';

// Strings come first in the alternation, so that a "#" within one is left alone.
const STRING_OR_ID = /'(?:[^']|'')*'|#\d+/g;
const GLOBAL_ID = /^'[0-3][0-9A-Za-z_$]{21}'$/;

const shifted = (id: string, by: number): string => `#${Number(id.slice(1)) + by}`;

export function renumbered(text: string, by: number): string {
  return text.replace(STRING_OR_ID, (token) =>
    token.startsWith('#') ? shifted(token, by) : token,
  );
}

/** Writes a model that holds the records of `source` many times, each copy with ids of its own. */
export function grow(source: string, copies: number, target: string): string {
  const text = readFileSync(source, 'latin1');
  const [, head, data, tail] = /^([^]*?\bDATA\s*;)([^]*)(ENDSEC\s*;[^]*)$/.exec(text) ?? [];
  if (head === undefined || data === undefined || tail === undefined) {
    throw new Error(`${source} is not a plain STEP file, so it cannot be copied.`);
  }
  let highest = 0;
  for (const [token] of data.matchAll(STRING_OR_ID)) {
    if (token.startsWith('#')) highest = Math.max(highest, Number(token.slice(1)));
  }

  writeFileSync(target, head + data, 'latin1');
  for (let copy = 1; copy < copies; copy++) {
    const copied = data.replace(STRING_OR_ID, (token, offset: number) => {
      if (token.startsWith('#')) return shifted(token, copy * highest);
      const isGlobalId =
        GLOBAL_ID.test(token) && /=\s*\w+\s*\($/.test(data.slice(Math.max(0, offset - 60), offset));
      return isGlobalId
        ? `'1${createHash('sha1').update(`${copy}${token}`).digest('hex').slice(0, 21)}'`
        : token;
    });
    appendFileSync(target, copied, 'latin1');
  }
  appendFileSync(target, tail, 'latin1');
  return target;
}
