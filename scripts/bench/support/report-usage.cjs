// Loaded into a measured Node process, to report its peak memory on any system.
const { appendFileSync, readFileSync } = module.require("node:fs");

function peakKilobytes() {
  if (process.platform !== "linux") return process.resourceUsage().maxRSS;
  // Linux starts a child's maxRSS at the size of its parent, which here is the benchmark.
  return Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync("/proc/self/status", "utf8"))[1]);
}

process.on("exit", () => appendFileSync(process.env.BENCH_USAGE_FILE, `${peakKilobytes()}\n`));
