import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { start } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { startServer } from '../support/server.js';

it('writes a BCF file in which 7-Zip finds no fault, and a folder for each topic', async () => {
  const response = await (await startServer()).request('failures.bcf?template=Surface 3D Geometry');
  const path = join(folderWith(), 'failures.bcf');
  writeFileSync(path, Buffer.from(await response.arrayBuffer()));
  // Debian 12 installs it as 7zz, and Debian 13 as 7z.
  const command = existsSync('/usr/bin/7zz') ? '7zz' : '7z';
  const { code, stdout, stderr } = await start(command, ['t', path]).ended;
  expect(stdout + stderr).not.toMatch(/error|warning/i);
  expect(stdout).toMatch(/Everything is Ok\s+Folders: 6\s+Files: 19\n/);
  expect(code).toBe(0);
});
