import { execSync } from 'node:child_process';
import { chromium } from 'playwright-core';

/** The Chromium on the PATH, or the one named in CHROMIUM. */
export const launchChromium = () =>
  chromium.launch({
    executablePath: process.env.CHROMIUM ?? execSync('command -v chromium', { encoding: 'utf8' }).trim(),
  });
