import { inflateSync } from 'node:zlib';
import crc32 from 'crc-32';
import { expect } from 'vitest';

/** The pixels of a PNG with a palette and no filters, each as orange, grey or white. */
export function readPng(bytes: Uint8Array) {
  const file = Buffer.from(bytes);
  expect(file.toString('latin1', 0, 8)).toBe('\x89PNG\r\n\x1a\n');
  const chunks: Record<string, Buffer> = {};
  for (let at = 8; at < file.length;) {
    const end = at + 8 + file.readUInt32BE(at);
    expect(file.readInt32BE(end)).toBe(crc32.buf(file.subarray(at + 4, end)));
    chunks[file.toString('latin1', at + 4, at + 8)] = file.subarray(at + 8, end);
    at = end + 4;
  }
  const [width, height] = [chunks.IHDR.readUInt32BE(0), chunks.IHDR.readUInt32BE(4)];
  const rows = inflateSync(chunks.IDAT);
  expect(rows.length).toBe((width + 1) * height);
  const pixels = { orange: [], grey: [], white: [] } as Record<string, [number, number][]>;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const at = 3 * rows[y * (width + 1) + 1 + x];
      const [red, blue] = [chunks.PLTE[at], chunks.PLTE[at + 2]];
      pixels[red - blue > 100 ? 'orange' : blue === 255 ? 'white' : 'grey'].push([x, y]);
    }
  }
  return { width, height, orange: pixels.orange, grey: pixels.grey };
}
