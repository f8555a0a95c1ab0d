// `npm start -- model.ifc`: npm moves to the package's root, but the path is the caller's.
await import('./prepare.mjs');
process.chdir(process.env.INIT_CWD ?? '.');
process.argv.splice(2, 0, 'serve');
await import('../dist/cli/main.js');
