// Bundles web/ into dist/web/, from where the server puts it into one page.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = new URL('..', import.meta.url);

const notices = ['preact', 'three'].map((name) => {
  const licence = readFileSync(new URL(`node_modules/${name}/LICENSE`, root), 'utf8');
  // The page's policy holds a hash of the script, and browsers drop carriage returns before hashing.
  return `/*! ${name}\n\n${licence.replaceAll('\r', '')}*/`;
});

await build({
  absWorkingDir: fileURLToPath(root),
  entryPoints: [
    { in: 'web/main.tsx', out: 'dashboard' },
    { in: 'web/styles/main.css', out: 'dashboard' },
  ],
  outdir: 'dist/web',
  bundle: true,
  minify: true,
  target: 'es2022',
  banner: { js: notices.join('\n') },
  logLevel: 'warning',
});
