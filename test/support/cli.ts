import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { packagePath } from '../../src/common/package-path.js';
import { atEnd } from './cleanup.js';
import { clientOf } from './client.js';

export const CLI = packagePath('dist/cli/main.js');

/** Starts a program, and gathers what it prints. `env` is added to ours. */
export function start(command: string, args: string[], options: SpawnOptions = {}) {
  const child = spawn(command, args, {
    stdio: 'pipe',
    ...options,
    env: { ...process.env, ...options.env },
  });
  atEnd(() => child.kill('SIGKILL'));
  const out: Buffer[] = [];
  const err: Buffer[] = [];
  child.stdout!.on('data', (chunk) => out.push(chunk));
  child.stderr!.on('data', (chunk) => err.push(chunk));
  const stdout = () => Buffer.concat(out).toString();
  const stderr = () => Buffer.concat(err).toString();
  const ended = once(child, 'close').then(([code, signal]) => ({
    code: code as number | null,
    signal: signal as string | null,
    stdout: stdout(),
    stderr: stderr(),
    bytes: Buffer.concat(out),
  }));
  return { child, stdout, stderr, ended };
}

/** Runs the built `ifc-graphql` to its end. */
export function runCli(args: string[], options: SpawnOptions = {}) {
  return start(process.execPath, [CLI, ...args], options).ended;
}

/** Waits until a started server prints its address. */
export async function listening(
  started: ReturnType<typeof start>,
  headers?: Record<string, string>,
) {
  const url = await new Promise<string>((resolve, reject) => {
    started.child.stdout!.on('data', () => {
      const found = /(http:\S+\/)graphql/.exec(started.stdout());
      if (found) resolve(found[1]);
    });
    void started.ended.then(({ stderr }) => reject(new Error(`The server ended: ${stderr}`)));
  });
  return { ...started, ...clientOf(url, headers) };
}

/** `ifc-graphql serve` as a process of its own, on a free port. */
export function spawnServer(args: string[] = [], options: SpawnOptions = {}) {
  return listening(start(process.execPath, [CLI, 'serve', '--port', '0', ...args], options));
}
