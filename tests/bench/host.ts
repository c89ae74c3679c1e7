/** What the benchmarks' scripts, which Node runs as they are, use of the host. */

export { findBrowser, webGlFlags } from '../../host/node/find-browser.ts';
export { pluginPackages } from '../../host/node/plugin-setup.ts';
