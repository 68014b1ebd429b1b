// Installs the package into empty projects, as a user would, and runs the README's first example
// in each: from the packed tarball on React 18 and 19, and from a git URL. The tests of the core and
// of the components also run on the oldest peers that the package allows.
import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { chromium, expect } from 'playwright/test'
import { build, preview } from 'vite'
import { builtEntries } from './aliases.mjs'
import { launchOptions } from './chromium.mjs'
import { codeBlocks } from './code-blocks.mjs'
import { testOptions } from './test-options.mjs'

const root = fileURLToPath(new URL('..', import.meta.url))
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
const entries = Object.keys(builtEntries)

// A copy from before Vite's build sets NODE_ENV in this process.
const env = { ...process.env }
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] })

const install = (project, packages) =>
  run(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...packages)
const pinned = (tool) => `${tool}@${manifest.devDependencies[tool]}`

const APP = {
  'package.json': '{ "private": true, "type": "module" }',
  'index.html':
    '<link rel="icon" href="data:,"><div id="root"></div><script type="module" src="./main.tsx"></script>',
  'App.tsx': codeBlocks(join(root, 'README.md'))[0].code,
  'main.tsx': `
    import { StrictMode } from 'react'
    import { createRoot } from 'react-dom/client'
    import App from './App'
    createRoot(document.getElementById('root')!).render(<StrictMode><App /></StrictMode>)`,
  // Every entry's declarations must compile, and load without the optional peers.
  'entries.ts': entries.map((entry, index) => `export * as e${index} from '${entry}'`).join('\n'),
  'load.mjs': entries.map((entry) => `import '${entry}'`).join('\n'),
  'load.cjs': entries.map((entry) => `require('${entry}')`).join('\n'),
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      jsx: 'react-jsx',
      target: 'ES2022',
      module: 'ESNext',
      moduleResolution: 'Bundler',
    },
  }),
}

async function driveExample(browser, project) {
  const config = { root: project, configFile: false, logLevel: 'error' }
  await build(config)
  const server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } })
  try {
    const page = await browser.newPage()
    const problems = []
    page.on('console', (message) => problems.push(message.text()))
    page.on('pageerror', (error) => problems.push(String(error)))
    await page.clock.install({ time: 0 })
    await page.goto(server.resolvedUrls.local[0])
    await page.clock.pauseAt(3_600_000)
    const button = page.getByRole('button')
    await expect(button).toHaveText('Count: 0')
    await button.dblclick()
    await expect(button).toHaveText('Adding…')
    await page.clock.runFor(5000)
    await expect(button).toHaveText('Count: 1')
    expect(problems).toEqual([])
  } finally {
    await server.close()
  }
}

function runTests(project) {
  const tools = [
    'vitest',
    'vite',
    'jsdom',
    '@testing-library/react',
    '@testing-library/dom',
    'fast-check',
    'react-refresh',
  ]
  install(project, tools.map(pinned))
  cpSync(join(root, 'test'), join(project, 'test'), { recursive: true })
  const include = [
    'test/{state,calls,policies,flows,modules,queries,store,react,classic}/*.test.{ts,tsx}',
  ]
  // One reads the source, and the other needs React 19.
  const exclude = ['test/state/merge.test.ts', 'test/react/useAction.forms.test.tsx']
  const config = JSON.stringify({ test: { ...testOptions, include, exclude } })
  writeFileSync(join(project, 'vitest.config.js'), `export default ${config}`)
  execFileSync('npx', ['vitest', 'run', '--reporter=dot'], { cwd: project, env, stdio: 'inherit' })
}

/** A repository of the files as they are now, committed or not. */
function snapshotRepository(folder) {
  const git = (...args) => run(root, 'git', `--git-dir=${folder}`, `--work-tree=${root}`, ...args)
  run(root, 'git', 'init', '--quiet', '--bare', folder)
  git('add', '--all')
  git('-c', 'user.name=check', '-c', 'user.email=check@example.invalid', 'commit', '-qm', 'Check')
  return `git+${pathToFileURL(folder)}`
}

const work = mkdtempSync(join(tmpdir(), 'tide-machine-'))
const browser = await chromium.launch(await launchOptions())
try {
  const [{ filename }] = JSON.parse(run(root, 'npm', 'pack', '--json', '--pack-destination', work))
  const tarball = join(work, filename)
  const lowest = (peer) => `${peer}@${manifest.peerDependencies[peer].slice(1)}`
  const newest = ['xstate', 'immutable', pinned('typescript')]
  const projects = [
    ['tarball, oldest peers', 18, tarball, lowest('xstate'), lowest('immutable'), 'typescript@5.4'],
    ['tarball', 19, tarball, ...newest],
    ['git URL', 19, snapshotRepository(join(work, 'repository.git')), ...newest],
  ]
  for (const [index, [label, react, ...packages]] of projects.entries()) {
    const project = join(work, `project${index}`)
    mkdirSync(project)
    for (const [file, text] of Object.entries(APP)) writeFileSync(join(project, file), text)
    const reactPackages = ['react', 'react-dom', '@types/react', '@types/react-dom']
    packages.push(...reactPackages.map((name) => `${name}@${react}`))
    install(project, packages)
    run(project, 'node', 'load.mjs')
    run(project, 'node', 'load.cjs')
    run(project, 'node', 'node_modules/typescript/bin/tsc')
    await driveExample(browser, project)
    console.log(`The README's example runs on React ${react} (${label}).`)
    if (react === 18) runTests(project)
  }
} finally {
  await browser.close()
  rmSync(work, { recursive: true, force: true })
}
