// Runs a worker's entry point anew for each lease. What the entry point imports stays loaded.
import { pathToFileURL } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';

let leases = 0;
let uninstall;

workerData.leases.on('message', async ({ path, data, addition }) => {
  parentPort.removeAllListeners('message');
  Object.assign(workerData, data);
  uninstall?.();
  uninstall = addition && (await import(addition)).install();
  await import(`${pathToFileURL(path)}?lease=${++leases}`);
  workerData.leases.postMessage('ready');
});
