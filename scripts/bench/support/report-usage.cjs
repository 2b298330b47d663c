// Loaded into a measured Node process, to report its peak memory on any system.
process.on("exit", () => {
  const line = `${process.resourceUsage().maxRSS}\n`;
  module.require("node:fs").appendFileSync(process.env.BENCH_USAGE_FILE, line);
});
