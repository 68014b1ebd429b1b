import { once } from 'node:events'
import { createServer } from 'node:http'
import { build } from 'vite'
import { expect, openStory, test } from './story'

let server
let url

// On a port of its own, so that the page is of another origin, as Stately's is.
test.beforeAll(async () => {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'error',
    define: { 'process.env.NODE_ENV': '"production"' },
    build: { write: false, lib: { entry: 'test/browser/receiver.ts', formats: ['es'] } },
  })
  server = createServer((request, response) => {
    const isScript = request.url === '/receiver.js'
    response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html')
    response.end(isScript ? output[0].code : '<script type="module" src="/receiver.js"></script>')
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  url = `http://127.0.0.1:${server.address().port}/`
})

test.afterAll(() => server.close())

test.beforeEach(({ page }) =>
  page.addInitScript((address) => sessionStorage.setItem('stately-url', address), url),
)

const received = (inspector) => inspector.evaluate(() => window.received ?? [])
const actors = async (inspector) => (await received(inspector)).flatMap(({ name }) => name ?? [])
const eventTypes = async (inspector) =>
  (await received(inspector)).flatMap((it) => (it.type === '@xstate.event' ? it.event.type : []))

async function openInspector(page, module = 'todo') {
  const opened = page.waitForEvent('popup')
  await page.getByRole('button', { name: 'Open in Stately' }).click()
  const inspector = await opened
  await inspector.waitForURL(url)
  await expect.poll(() => actors(inspector)).toContain(module)
  return inspector
}

test('the inspector opens on a click, learns what exists and follows what comes', async ({
  page,
  context,
}) => {
  await openStory(page, 'todomvc--app')
  await page.getByLabel('New todo').fill('Buy milk')
  await page.getByLabel('New todo').press('Enter')
  await expect(page.getByText('1 item left')).toBeVisible()
  expect(context.pages()).toHaveLength(1)

  const inspector = await openInspector(page)
  const [store, ...others] = await received(inspector)
  expect(JSON.parse(store.definition)).toMatchObject({ id: 'store', initial: 'live' })
  expect(Object.values(store.snapshot.context.state.todos)).toMatchObject([{ title: 'Buy milk' }])
  expect(others.find(({ name }) => name === 'todo').parentId).toBe(store.sessionId)
  expect(await actors(inspector)).not.toContain('transfer')

  await page.getByText('Export and import').click()
  await page.getByRole('button', { name: 'Export', exact: true }).click()
  await expect
    .poll(() => eventTypes(inspector))
    .toEqual(
      expect.arrayContaining([
        'start transfer',
        'transfer.exportList',
        'set transfer',
        'transfer.exportList succeeded',
      ]),
    )
  expect(await actors(inspector)).toEqual(
    expect.arrayContaining(['transfer (loader)', 'transfer', 'transfer.exportList']),
  )
})

test('a reloaded inspector learns of the actors again', async ({ page }) => {
  await openStory(page, 'todomvc--app')
  const inspector = await openInspector(page)
  const before = await actors(inspector)
  await inspector.reload()
  await expect.poll(() => actors(inspector)).toEqual(before)
})

test('a toggle among 1,000 todos sends under 50 kB, with the row that changed', async ({
  page,
}) => {
  await openStory(page, 'todomvc--thousand-todos')
  const inspector = await openInspector(page)
  await inspector.evaluate(() => (window.received.length = 0))
  await page.getByRole('checkbox', { name: 'Task 900', exact: true }).check()
  await expect.poll(() => eventTypes(inspector)).toContain('todo.toggle succeeded')

  const events = await received(inspector)
  expect(JSON.stringify(events).length).toBeLessThan(50_000)
  const { todos } = events.findLast((it) => it.snapshot?.context.state).snapshot.context.state
  expect(todos).toMatchObject({ t900: { title: 'Task 900' }, '…': '990 more' })
})

test('a blocked pop-up is explained', async ({ page }) => {
  await page.addInitScript(() => (window.open = () => null))
  await openStory(page, 'todomvc--app')
  await page.getByRole('button', { name: 'Open in Stately' }).click()
  await expect(page.getByRole('alert')).toContainText('Allow pop-ups')
})

test('what a story hides from the panel is hidden from the inspector too', async ({ page }) => {
  await openStory(page, 'devtools--tour')
  const sent = JSON.stringify(await received(await openInspector(page, 'demo')))
  expect(sent).toContain('"token":"[hidden]"')
  expect(sent).not.toContain('secret-1')
})
