import { existsSync } from "node:fs";
import { chromium } from "playwright-core";

const USUAL_PLACES = [
  "/usr/bin/chromium",
  "/usr/bin/chromium-browser",
  "/usr/bin/google-chrome",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
];

/** The system's Chromium, headless, and able to reach this machine only. */
export function launchBrowser() {
  const executablePath = process.env.CHROMIUM ?? USUAL_PLACES.find((path) => existsSync(path));
  if (!executablePath) {
    throw new Error("Install Chromium or Chrome, or set CHROMIUM to the path of one.");
  }
  return chromium.launch({
    executablePath,
    args: [
      "--disable-background-networking",
      // Without a graphics card, drawing in software is much cheaper than emulating one.
      "--disable-gpu",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
    ],
  });
}
