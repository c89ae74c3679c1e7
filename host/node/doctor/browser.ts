import { findHeadlessBrowser, HOW_TO_GET_A_BROWSER } from '../find-browser.ts';
import { inBrowser } from '../render/render.ts';
import { type Check, failedCheck } from './check.ts';

const IN_SOFTWARE = /SwiftShader|llvmpipe|softpipe|Basic Render/i;

const HOW_TO_GET_A_GPU =
  process.platform === 'linux'
    ? 'To use a GPU, install its driver (with no X display, its Vulkan driver), and give this user access to /dev/dri or /dev/nvidia*.'
    : 'To use a GPU, install its driver.';

/** Starts the browser as `render` does, since one that is installed may yet not run. */
export async function checkBrowser(): Promise<Check[]> {
  const name = 'Browser';
  try {
    const program = findHeadlessBrowser();
    if (!program) {
      const found = 'none, so "footlight render" cannot use a renderer that needs a GPU';
      return [{ name, status: 'warning', found, advice: HOW_TO_GET_A_BROWSER }];
    }
    const checks: Check[] = [];
    await inBrowser({ safeMode: true, quiet: true, config: false }, async ({ browser }) => {
      const { userAgent, device } = await browser.describe();
      checks.push({ name, status: 'ok', found: `${versionIn(userAgent)}, ${program}` }, checkDevice(device));
    });
    return checks;
  } catch (error) {
    return [failedCheck(name, error, HOW_TO_GET_A_BROWSER)];
  }
}

function versionIn(userAgent: string): string {
  const version = /Chrome\/(\d+)/.exec(userAgent)?.[1];
  return version ? `Chromium ${version}` : userAgent;
}

function checkDevice(device: string | undefined): Check {
  const name = 'Graphics device';
  if (device === undefined)
    return { name, status: 'warning', found: 'none has WebGL 2', advice: HOW_TO_GET_A_GPU };
  if (!IN_SOFTWARE.test(device)) return { name, status: 'ok', found: device };
  return {
    name,
    status: 'warning',
    found: device,
    advice: `It draws in software, which is slower. ${HOW_TO_GET_A_GPU}`,
  };
}
