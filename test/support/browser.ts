import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser, type BrowserContextOptions } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const LOOPBACK = new Set(['127.0.0.1', 'localhost', '[::1]']);

function chromiumPath() {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const path = process.env.CHROMIUM_PATH ?? onPath.find((candidate) => existsSync(candidate));
  if (!path) throw new Error('Install Chromium, or set CHROMIUM_PATH to a build of it.');
  return path;
}

/** The system's Chromium, headless, drawing WebGL in software. */
export function launchBrowser() {
  return chromium.launch({
    executablePath: chromiumPath(),
    args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'],
  });
}

/**
 * A page in a context of its own. `problems` collects its console errors, its uncaught exceptions
 * and its requests for anything beyond loopback, which are never sent.
 */
export async function openPage(browser: Browser, options: BrowserContextOptions = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
  const problems: string[] = [];
  await context.route(
    (url) => /^https?:$/.test(url.protocol) && !LOOPBACK.has(url.hostname),
    (route) => {
      problems.push(`Request beyond loopback: ${route.request().url()}`);
      return route.abort();
    },
  );
  context.on('console', (message) => {
    if (message.type() === 'error') problems.push(`Console error: ${message.text()}`);
  });
  context.on('weberror', (error) => problems.push(`Uncaught: ${error.error().message}`));
  return { page: await context.newPage(), context, problems };
}
