// Preloaded into a server under test: SIGUSR2 ends its oldest worker, as a crash would.
const workers = new Set();

process.on('worker', (worker) => {
  workers.add(worker);
  worker.on('exit', () => workers.delete(worker));
});

process.on('SIGUSR2', () => {
  const [oldest] = workers;
  void oldest?.terminate();
});
