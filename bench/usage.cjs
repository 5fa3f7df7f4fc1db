// Preloaded into a measured server. Answers each message with its CPU time and memory, threads included.
const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');

if (process.getBuiltinModule('node:worker_threads').isMainThread) {
  process.on('message', () => {
    const { user, system } = process.cpuUsage();
    // On Linux, maxRSS starts from the parent's size; VmHWM does not.
    const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
    const peak = Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
    const mebibytes = process.memoryUsage.rss() / 2 ** 20;
    process.send({ cpuMicroseconds: user + system, mebibytes, peakMebibytes: peak / 1024 });
  });
}
