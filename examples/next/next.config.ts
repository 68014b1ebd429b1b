import type { NextConfig } from 'next'

const config: NextConfig = {
  // Next would otherwise take the repository around this folder for the project.
  turbopack: { root: process.cwd() },
  // No generated instruction files, and no look for upgrades. Telemetry is turned off in .env.
  agentRules: false,
  experimental: { agentUpgrade: false },
}

export default config
