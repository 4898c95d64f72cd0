import { fileURLToPath } from 'node:url';

/** @type {import('next').NextConfig} */
const config = {
  output: 'export',
  trailingSlash: true,
  agentRules: false,
  // The build is on the path of a first `npm start`; `npm run typecheck` checks the types.
  typescript: { ignoreBuildErrors: true },
  experimental: {
    // A user's build must not ask a registry about upgrades, or stop at a prompt.
    agentUpgrade: false,
  },
  turbopack: { root: fileURLToPath(new URL('../..', import.meta.url)) },
};

export default config;
