function preloadOption(preload: string): string {
  return `--require "${preload.replaceAll(/["\\]/g, '\\$&')}"`;
}

export function withoutPreload(environment: NodeJS.ProcessEnv, preload: string): NodeJS.ProcessEnv {
  return {
    ...environment,
    NODE_OPTIONS: (environment.NODE_OPTIONS ?? '').replace(preloadOption(preload), '').trim(),
  };
}

/** Makes every Node process started with this environment load `preload` before anything else. */
export function withPreload(environment: NodeJS.ProcessEnv, preload: string): NodeJS.ProcessEnv {
  const others = withoutPreload(environment, preload).NODE_OPTIONS ?? '';
  return { ...environment, NODE_OPTIONS: `${preloadOption(preload)} ${others}`.trim() };
}
