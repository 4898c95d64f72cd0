/** Makes every Node process started with this environment load `preload` before anything else. */
export function withPreload(environment: NodeJS.ProcessEnv, preload: string): NodeJS.ProcessEnv {
  const option = `--require "${preload.replaceAll(/["\\]/g, '\\$&')}"`;
  const existing = environment.NODE_OPTIONS ?? '';
  return {
    ...environment,
    NODE_OPTIONS: existing.includes(option) ? existing : `${option} ${existing}`.trim(),
  };
}
