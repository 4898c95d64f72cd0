// Jest and Vitest may run this file again for each test file, in another realm. Replay belongs in the main one,
// whose module cache loads it only once.
const mainProcess = process.getBuiltinModule('vm').runInThisContext('process') as NodeJS.Process;
mainProcess.getBuiltinModule('module').createRequire(import.meta.url)('./replay.cjs');
