// Runs a worker's entry point anew for each lease. What the entry point imports stays loaded.
import { pathToFileURL } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';

let leases = 0;

workerData.leases.on('message', async ({ path, data }) => {
  parentPort.removeAllListeners('message');
  Object.assign(workerData, data);
  await import(`${pathToFileURL(path)}?lease=${++leases}`);
  workerData.leases.postMessage('ready');
});
