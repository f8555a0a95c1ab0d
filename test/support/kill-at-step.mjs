// Preloaded into a server, which then kills itself just after its Nth change to the data folder.
import fs from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';

let left = Number(process.env.KILL_AT_STEP);

for (const name of ['mkdir', 'open', 'rename', 'rm', 'writeFile']) {
  const real = fs[name];
  fs[name] = async (target, ...rest) => {
    const result = await real(target, ...rest);
    const path = typeof target === 'string' ? target : (target.stepPath ?? '');
    if (name === 'open') result.stepPath = path;
    const isChange = name === 'open' ? rest[0] === 'wx' : name !== 'mkdir' || !rest[0];
    const isOurs = path.startsWith(process.env.KILL_IN) && !path.includes('.ifc-graphql-cache');
    if (isChange && isOurs && --left === 0) process.kill(process.pid, 'SIGKILL');
    return result;
  };
}
syncBuiltinESMExports();
