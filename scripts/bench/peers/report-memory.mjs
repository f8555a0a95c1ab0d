// Preloaded into a measured process. It tells its peak resident memory, in bytes: a server when it
// is asked, and a command to descriptor 3 as it ends.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const peak = () => process.resourceUsage().maxRSS * 1024;

if (isMainThread && process.send) process.on('message', () => process.send(peak())).channel.unref();
else if (isMainThread) process.on('exit', () => writeSync(3, String(peak())));
