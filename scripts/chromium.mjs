import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { delimiter, dirname, join } from 'node:path'
import { chromium } from 'playwright'

const NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome.exe',
]
const INSTALLED = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
]

function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter)
  const onPath = folders.flatMap((folder) => NAMES.map((name) => join(folder, name)))
  return [...onPath, ...INSTALLED, chromium.executablePath()].find((file) => existsSync(file))
}

function isRootOnDebian() {
  const release = existsSync('/etc/os-release') ? readFileSync('/etc/os-release', 'utf8') : ''
  return process.getuid?.() === 0 && /^ID=debian$/m.test(release)
}

/** Its output goes to stderr, where it cannot mix with a report. */
function run(command, ...args) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' }
  execFileSync(command, args, { env, stdio: ['ignore', 2, 2] })
}

function installChromium() {
  const isDebian = isRootOnDebian()
  const source = isDebian ? "Debian's package chromium" : "Playwright's Chromium"
  console.error(`No Chrome was found and CHROME_PATH is not set. Installing ${source}.`)
  try {
    if (isDebian) {
      run('apt-get', 'update', '-qq')
      run('apt-get', 'install', '-qq', '--yes', '--no-install-recommends', 'chromium')
    } else {
      const playwright = dirname(createRequire(import.meta.url).resolve('playwright'))
      run(process.execPath, join(playwright, 'cli.js'), 'install', '--no-shell', 'chromium')
    }
  } catch (cause) {
    const remedy = 'Install Chrome or Chromium, or set CHROME_PATH to one.'
    throw new Error(`Installing ${source} failed. ${remedy}`, { cause })
  }
  return findChromium()
}

/** Options for Playwright's `chromium.launch`. */
export async function launchOptions() {
  return {
    executablePath: process.env.CHROME_PATH || findChromium() || installChromium(),
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
      '--no-first-run',
    ],
  }
}
