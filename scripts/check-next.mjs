// Builds a copy of examples/next against the packed tarball, and drives it in Chromium. The example's
// backend is served from here, so that each check decides when an answer arrives.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { stripVTControlCharacters } from 'node:util'
import { chromium, expect as baseExpect } from 'playwright/test'
import { launchOptions } from './chromium.mjs'

const root = fileURLToPath(new URL('..', import.meta.url))
const NEXT = 'node_modules/next/dist/bin/next'
const env = { ...process.env, NEXT_TELEMETRY_DISABLED: '1' }
const expect = baseExpect.configure({ timeout: 30_000 })

const MARKUP = '</script><script>window.injected = true</script><!--<script>\u2028$1 &amp; "\\'

function buildExample(work) {
  const app = join(work, 'app')
  const run = (cwd, command, ...args) =>
    execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] })
  const [{ filename }] = JSON.parse(run(root, 'npm', 'pack', '--json', '--pack-destination', work))
  const filter = (file) => !['node_modules', '.next'].includes(basename(file))
  cpSync(join(root, 'examples/next'), app, { recursive: true, filter })
  // All else is installed as the example's lockfile says.
  run(app, 'npm', 'pkg', 'set', `dependencies.tide-machine=file:../${filename}`)
  run(app, 'npm', 'install', '--prefer-offline', '--ignore-scripts')
  run(app, process.execPath, NEXT, 'build')
  return app
}

/**
 * After `hold(kind)`, answers of that kind wait in the returned array until they are called,
 * with other data if need be. `null` makes one fail.
 */
async function startBackend() {
  const held = new Map()
  const server = createServer((request, response) => {
    const [, kind, name] = request.url.split('/').map(decodeURIComponent)
    const data = {
      readers: { name, note: name === 'markup' ? MARKUP : `The note of ${name}.` },
      loans: [{ id: 'b1', title: `The book of ${name}.`, due: '2030-03-02' }],
      suggestions: { title: 'Kidnapped' },
    }
    const answer = (body = data[kind]) =>
      response.writeHead(body ? 200 : 503).end(JSON.stringify(body))
    if (held.has(kind)) held.get(kind).push(answer)
    else answer()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    hold: (kind) => held.set(kind, []).get(kind),
    holdNothing: () => held.clear(),
    close: () => server.close().closeAllConnections(),
  }
}

/** Resolves to the address that the server prints. */
async function addressOf(server) {
  for await (const line of createInterface(server.stdout)) {
    const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(stripVTControlCharacters(line)) ?? []
    if (address) return address
  }
  throw new Error('The example ended before it listened.')
}

/** A change of theme shows that React has taken over the page. */
async function switchToDark(page) {
  await expect(async () => {
    await page.getByRole('button', { name: 'Use the dark theme' }).dispatchEvent('click')
    await baseExpect(page.locator('main')).toHaveAttribute('data-theme', 'dark')
  }).toPass({ timeout: 30_000 })
}

const checks = {
  async '50 overlapping requests each see only their own reader'({ url, backend }) {
    const names = Array.from({ length: 50 }, (_, index) => `reader_${index}_`)
    const [readers, loans] = [backend.hold('readers'), backend.hold('loans')]
    const pages = names.map(async (name) => (await fetch(`${url}/?reader=${name}`)).text())
    await expect.poll(() => [readers.length, loans.length]).toEqual([50, 50])
    // In opposite orders, so that the stores are written to in turns.
    for (const answer of readers) {
      answer()
      loans.pop()()
    }
    for (const [index, html] of (await Promise.all(pages)).entries()) {
      expect([...new Set(html.match(/reader_\d+_/g))]).toEqual([names[index]])
      expect(html).toContain(`<h1>Books on loan to ${names[index]}</h1>`)
      expect(html).toContain(`>The book of ${names[index]}.</label>`)
    }
  },

  async 'A query hydrates with no fallback, and then asks once more'({ page, backend }) {
    await page.addInitScript(`
      window.texts = new Set()
      new MutationObserver(() => {
        texts.add(document.querySelector('main')?.innerText ?? '')
        window.firstHeading ??= document.querySelector('h1')
      }).observe(document, { subtree: true, childList: true, attributes: true })
    `)
    const loans = backend.hold('loans')
    const loading = page.goto('/')
    await expect.poll(() => loans.length).toBe(1)
    loans[0]()
    expect(await (await loading).text()).not.toContain('>Loading your account')
    await expect.poll(() => loans.length).toBe(2)
    await page.getByRole('checkbox').check()
    await expect(page.getByRole('listitem')).toHaveText('The book of Ishmael.due March 2')

    loans[1]([{ id: 'b1', title: 'Renewed.', due: '2030-04-01' }])
    await expect(page.getByRole('listitem')).toHaveText('Renewed.due April 1')
    await expect(page.getByRole('checkbox')).toBeChecked()
    const texts = await page.evaluate('[...texts].join()')
    expect(texts).toContain('The book of Ishmael.')
    expect(texts).not.toContain('Loading your account')
    expect(await page.evaluate('firstHeading.isConnected')).toBe(true)
    expect(loans).toHaveLength(2)
  },

  // The example's server logs two errors here: the failed load, and the boundary that it leaves.
  async 'What the server could not load, the browser loads'({ page, backend, problems }) {
    const loans = backend.hold('loans')
    const loading = page.goto('/')
    await expect.poll(() => loans.length).toBe(1)
    loans[0](null)
    await loading
    await expect(page.getByText('Loading your account')).toBeVisible()
    await expect.poll(() => loans.length).toBe(2)
    loans[1]()
    await expect(page.getByRole('listitem')).toHaveText('The book of Ishmael.due March 2')
    expect(loans).toHaveLength(2)
    // React says that the server left a boundary to the browser.
    expect(problems.splice(0)).toEqual([expect.stringContaining('#419')])
  },

  async 'A Suspense boundary that hydrates after a write gives no mismatch'({ page, backend }) {
    const suggestions = backend.hold('suggestions')
    const response = await page.goto('/', { waitUntil: 'commit' })
    await switchToDark(page)
    await page.getByRole('checkbox').check()
    await expect(page.getByText('Looking for your next book')).toBeVisible()
    await expect.poll(() => suggestions.length).toBe(1)
    suggestions[0]()
    await expect(page.getByRole('status')).toHaveText('You have read 1 of 1.')
    expect(await response.text()).toContain('<output>You have read 0 of 1.</output>')
  },

  async "A saved theme that differs from the server's gives no mismatch"({ page }) {
    await page.goto('/')
    await switchToDark(page)
    await expect.poll(() => page.evaluate('localStorage.library')).toContain('dark')
    const response = await page.reload()
    expect(await response.text()).toContain('<main data-theme="light"><button>Use the dark theme')
    await expect(page.getByRole('button', { name: 'Use the light theme' })).toBeVisible()
    await expect(page.locator('main')).toHaveAttribute('data-theme', 'dark')
  },

  async '</script> in the state arrives as text'({ page }) {
    await page.goto('/?reader=markup')
    await switchToDark(page)
    expect(await page.getByRole('note').textContent()).toBe(MARKUP)
    expect(await page.evaluate('window.injected')).toBeUndefined()
  },

  async 'A link to another reader gives the browser another store'({ page }) {
    await page.goto('/')
    await switchToDark(page)
    await page.getByRole('checkbox').check()
    await page.getByRole('link', { name: 'Queequeg' }).click()
    await expect(page.getByRole('listitem')).toHaveText('The book of Queequeg.due March 2')
    await expect(page.getByRole('checkbox')).not.toBeChecked()
    await expect(page.locator('main')).toHaveAttribute('data-theme', 'dark')
  },
}

async function runChecks(browser, url, backend) {
  for (const [name, check] of Object.entries(checks)) {
    const page = await browser.newPage({ baseURL: url })
    // React reports a hydration mismatch as an uncaught error.
    const problems = []
    page.on('console', (message) => problems.push(message.text()))
    page.on('pageerror', (error) => problems.push(String(error)))
    await check({ page, url, backend, problems })
    await page.close()
    expect(problems, name).toEqual([])
    backend.holdNothing()
    console.log(`${name}.`)
  }
}

const cleanups = []
try {
  const work = mkdtempSync(join(tmpdir(), 'tide-machine-next-'))
  cleanups.push(() => rmSync(work, { recursive: true, force: true }))
  const app = buildExample(work)
  const backend = await startBackend()
  cleanups.push(backend.close)

  const server = spawn(
    process.execPath,
    [NEXT, 'start', '--hostname', '127.0.0.1', '--port', '0'],
    {
      cwd: app,
      env: { ...env, API_URL: backend.url },
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  )
  const exited = once(server, 'exit')
  // Asked politely, it would wait for the requests that a failed check has left open.
  cleanups.push(() => server.kill('SIGKILL') && exited)
  const url = await addressOf(server)

  const browser = await chromium.launch(await launchOptions())
  cleanups.push(() => browser.close())
  await runChecks(browser, url, backend)
} finally {
  for (const cleanup of cleanups.reverse()) await cleanup()
}
